# A member that encodes no qubit counts as having distance 0.
name: bicycle-6x6
description: The bivariate bicycle codes of weight 6 on the 6x6 torus.
field: 2
shifts: {x: 6, y: 6}
parameters: a in 0..5, b in 0..5, c in 0..5, d in 0..5, e in 0..5, f in 0..5
assume: [b < c, e < f]
let:
  A: x^a + y^b + y^c
  B: y^d + x^e + x^f
css:
  x: [[A, B]]
  z: [[transpose(B), transpose(A)]]
expect:
  strata: {0: 7012, 2: 95, 4: 577, 6: 256, 8: 160}
  source: >-
    A plain search of each member by a separate program in C++. The [[72, 12, 6]] code among them is that of Bravyi and
    others, Nature 627 (2024).
