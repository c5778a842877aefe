# The FIFO wait's tail, which is also an insurer's chance of ruin, beside two classic formulas.
model: wait
service: {type: gamma, shape: 2}
rho: 0.8
times: [0, 1, 10, 100, 1000]
methods: [exact, standard-asymptotic, heavy-traffic]
