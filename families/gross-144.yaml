name: gross-144
description: The bivariate bicycle code [[144, 12, 12]].
field: 2
shifts: {x: 12, y: 6}
let:
  A: x^3 + y + y^2
  B: y^3 + x + x^2
css:
  x: [[A, B]]
  z: [[transpose(B), transpose(A)]]
expect:
  strata: {12: 1}
  source: >-
    Bravyi, Cross, Gambetta, Maslov, Rall and Yoder, High-threshold and low-overhead fault-tolerant quantum memory,
    Nature 627 (2024).
