field: 2
parity: matrix(((i*j + i^3)^2 mod 1009) mod 2, i in 1..58, j in 1..58)
