field: 2
k: 70
parameters: c[0..7]
assume: [c0 != c1]
polynomial: x^30 + x^23 + x^18 + x^8 + sum(c[i]*x^(2*i + 1), i in 0..7) + 1
