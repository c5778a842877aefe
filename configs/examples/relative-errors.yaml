# Two approximations of the LIFO wait's tail, each with its error relative to the exact value.
model: lifo
service: {type: gamma, shape: 0.5, mean: 1}
rho: 0.75
times: [1, 10, 100, 1000]
methods: [exact, asymptotic-normal, standard-asymptotic]
relative_errors: true
