# How many customers a busy period serves: exact, and by Blanc's lattice rule with his bounds.
model: busy-period
variable: number-served
service: {type: erlang, shape: 2}
rho: 0.8
counts: [1, 10, 100]
quantities: [pmf, ccdf]
methods: [exact, substitution]
