# Three disciplines share the mean wait, but not its higher moments.
model: wait
service: {type: gamma, shape: 0.5}
rho: 0.75
discipline: [fifo, random, lifo]
orders: [1, 2, 3, 4]
methods: [exact, heavy-traffic]
