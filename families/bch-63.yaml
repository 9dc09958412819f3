# The designed distance is t. Several values of t give one code, whose distance is the greatest of them.
name: bch-63
description: The narrow-sense binary BCH codes of length 63.
field: 2
n: 63
parameters: t in 2..31
zeros: 1..t-1
expect:
  strata: {3: 2, 5: 2, 7: 2, 9: 2, 11: 2, 13: 2, 15: 2, 21: 6, 23: 2, 27: 4, 31: 4}
  source: >-
    The table of primitive BCH codes, as in Lin and Costello's Error Control Coding: k = 57, 51, 45, 39, 36, 30,
    24, 18, 16, 10 and 7 correct 1, 2, 3, 4, 5, 6, 7, 10, 11, 13 and 15 errors.
