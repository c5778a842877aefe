# The constants of the LIFO wait's tail, in the unit of a service that takes 20 on average.
model: lifo
service: {type: gamma, shape: 0.5, mean: 20}
rho: 0.75
quantities: [zeta, tau, omega]
