# The columns are the points (1, t, f(t)), (0, 1, 0) and (0, 0, 1), for f = a t^2 + b t^4 + c t^6
# with f(1) = 1. The code is MDS exactly when they are a hyperoval, that is, when f is an
# o-polynomial.
name: o-polynomials-8
description: Even polynomials over GF(8) as [10,3] codes; distance 8 means an o-polynomial.
field: 8
parameters: [a, b, c]
assume: [a + b + c = 1]
let:
  f1: a*g^2 + b*g^4 + c*g^6
  f2: a*g^4 + b*g^8 + c*g^12
  f3: a*g^6 + b*g^12 + c*g^18
  f4: a*g^8 + b*g^16 + c*g^24
  f5: a*g^10 + b*g^20 + c*g^30
  f6: a*g^12 + b*g^24 + c*g^36
generator:
  - [1, 1, 1, 1, 1, 1, 1, 1, 0, 0]
  - [0, 1, g, g^2, g^3, g^4, g^5, g^6, 1, 0]
  - [0, 1, f1, f2, f3, f4, f5, f6, 0, 1]
expect:
  min: 6
  max: 8
  strata: {6: 54, 8: 10}
  source: Brute force over every member.
