field: 11
parity: matrix(((i*j + i^3 + j^2)^2 mod 1019) mod 11, i in 1..17, j in 1..17)
