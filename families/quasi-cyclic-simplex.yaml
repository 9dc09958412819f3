# h generates the simplex code of length 7. Each f that is not zero on it gives a second copy of that code.
name: quasi-cyclic-simplex
description: One-generator quasi-cyclic codes of index 3 within the simplex code.
field: 2
shifts: {x: 7}
parameters: a[0..2], b[0..2]
let:
  h: 1 + x^2 + x^3 + x^4
  A: sum(a[i]*x^i, i in 0..2)
  B: sum(b[i]*x^i, i in 0..2)
span: [[h, h*A, h*B]]
expect:
  strata: {4: 1, 8: 14, 12: 49}
  source: >-
    Every word of the simplex code but 0 has weight 4, and its ring is the field GF(8). The [21, 3, 12] code meets
    Griesmer's bound, and is the best in Brouwer's tables.
