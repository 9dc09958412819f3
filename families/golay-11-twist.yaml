# Paley's circulant (0, 1, 2, 2, 1) above a row of ones, with each entry of the circulant moved by a
# t.
name: golay-11-twist
description: The ternary Golay code with its circulant perturbed.
field: 3
parameters: [t0..t4]
let: {c0: t0, c1: 1 + t1, c2: 2 + t2, c3: 2 + t3, c4: 1 + t4}
parity:
  - [c0, c1, c2, c3, c4]
  - [c4, c0, c1, c2, c3]
  - [c3, c4, c0, c1, c2]
  - [c2, c3, c4, c0, c1]
  - [c1, c2, c3, c4, c0]
  - [1, 1, 1, 1, 1]
expect:
  min: 1
  max: 5
  strata: {1: 1, 2: 12, 3: 80, 4: 140, 5: 10}
  source: Brute force over every member.
