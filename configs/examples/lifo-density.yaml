# The density of the LIFO wait, and its asymptote.
model: lifo
service: {type: gamma, shape: 0.5}
rho: 0.75
times: [0.5, 5, 120, 3000]
quantities: [pdf]
methods: [exact, standard-asymptotic]
