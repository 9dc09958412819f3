# The dual of the cyclic code with the zeros 1 and e. It has distance 12 exactly if x^e is almost bent.
name: trace-apn-32
description: The trace codes Tr(a*x + b*x^e) of length 31.
field: 32
subfield: 2
parameters: e in 1..30
assume: e not in [1, 2, 4, 8, 16]
let:
  A: matrix(trace(g^(i + j)), i in 0..4, j in 0..30)
  B: matrix(trace(g^(i + e*j)), i in 0..4, j in 0..30)
span: [[A], [B]]
expect:
  strata: {10: 5, 12: 20}
  source: >-
    On GF(32) the Gold, Kasami and Welch exponents 3, 5, 11 and 7 are almost bent, with nonlinearity 12. The
    inverse, 15, has nonlinearity 10 (Carlet, Boolean Functions for Cryptography and Coding Theory).
