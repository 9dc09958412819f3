# A Reed-Solomon code on the points 0, 1, 2, 3 and a, with two more columns. Roth and Lempel (1989):
# it is MDS exactly when delta is no sum of two of the points.
name: roth-lempel-11
description: Roth-Lempel [7,3] codes over GF(11), with one free point.
field: 11
parameters: [a, delta]
assume: [a != 0, a != 1, a != 2, a != 3]
generator:
  - [1, 1, 1, 1, 1, 0, 0]
  - [0, 1, 2, 3, a, 0, 1]
  - [0, 1, 4, 9, a^2, 1, delta]
expect:
  min: 4
  max: 5
  strata: {4: 57, 5: 20}
  source: Brute force over every member.
