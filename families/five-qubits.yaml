name: five-qubits
description: The smallest code that corrects any error on one qubit.
field: 2
stabilisers: [XZZXI, IXZZX, XIXZZ, ZXIXZ]
expect:
  strata: {3: 1}
  source: Laflamme, Miquel, Paz and Zurek, Perfect quantum error correcting code (1996).
