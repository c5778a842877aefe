# What remains of a long-tailed service that is found in progress.
model: explicit-wait
service: {type: emig, mu: 1}
variable: excess
times: [1, 100, 1e8]
methods: [exact, one-term]
