format: 1
name: every-key
description: A family that uses most of format 1.
field: {order: 4, modulus: w^2 + w + 1, generator: w, integers: packed}
parameters: [a1..a2]
assume: [a1 != 0]
message: [u]
let: {s: w*u}
f:
  - a2*s + 2*u
  - poly(c, 1..1, u)
expect:
  min: 1
  max: 3
  strata: {1: 3, 2: 18, 3: 27}
  at_least: {3: 27}
  source: Each check adds 1 to the distance where its one coefficient is not zero.
