# Raw moments of the busy period, and the constants of its tail.
model: busy-period
service: {type: erlang, shape: 4}
rho: 0.75
orders: [1, 2, 3, 10]
quantities: [moment, zeta, tau, alpha, beta]
