# The word (i, j, uij) says that row i and column j of a square hold uij. Ask with --at-least 2.
name: latin-8
description: Every (3,2,8) code; distance 2 means a Latin square.
field: {order: 8, integers: packed}
parameters: u[0..7, 0..7]
words: list([i, j, u[i, j]], i in 0..7, j in 0..7)
expect:
  at_least: {2: 108776032459082956800}
  source: The number of Latin squares of order 8.
