# The damped, light-tailed law: its moments, and the densities of the exponentials that it mixes.
model: explicit-wait
service: {type: emig, mu: 2, damped: true}
variable: service
quantities: [moment, mixing-density, rate-density]
orders: [1, 2, 3]
times: [0.5, 2]
