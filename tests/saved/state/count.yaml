field: 521
parameters: [a, b, c, d]
parity: circulant([a, b, c, d])
