# Eleven shifts of the pattern of squares mod 11, and a row of ones in which each t flips one entry.
name: golay-23-twist
description: The binary Golay code with its last row perturbed.
field: 2
parameters: [t1..t11]
parity:
  - 11011100010
  - 01101110001
  - 10110111000
  - 01011011100
  - 00101101110
  - 00010110111
  - 10001011011
  - 11000101101
  - 11100010110
  - 01110001011
  - 10111000101
  - [1 + t1, 1 + t2, 1 + t3, 1 + t4, 1 + t5, 1 + t6, 1 + t7, 1 + t8, 1 + t9, 1 + t10, 1 + t11]
expect:
  min: 1
  max: 7
  strata: {1: 1, 2: 22, 3: 231, 4: 1540, 5: 231, 6: 22, 7: 1}
  source: Brute force over every member.
