# Modulo 31, the number 2 has order 5, and 5 has order 3.
name: tanner-155
description: Tanner's quasi-cyclic LDPC code [155, 64, 20].
field: 2
shifts: {x: 31}
check: block(matrix(x^(5^i*2^j), i in 0..2, j in 0..4))
expect:
  strata: {20: 1}
  source: Tanner, Sridhara and Fuja, A class of group-structured LDPC codes (2001).
