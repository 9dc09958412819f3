# A denominator is assumed not to vanish, so the members are the polynomials without a root in the field.
name: goppa-16
description: The binary Goppa codes of length 16 with an irreducible polynomial of degree 2.
field: 16
subfield: 2
parameters: [a, b]
check: matrix(z^i/(z^2 + a*z + b), i in 0..1, z in field)
expect:
  strata: {5: 120}
  source: >-
    GF(16) has (16^2 - 16)/2 irreducible quadratics. Goppa's bound gives each a [16, 8] code of distance at least
    5, and no binary linear [16, 8] code has more (Brouwer's tables).
