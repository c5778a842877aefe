# The long-tailed service law itself, with its asymptotes at small and at large times.
model: explicit-wait
service: {type: emig, mu: 1}
variable: service
times: [1e-4, 0.01, 100, 1e8]
methods: [exact, small-time, large-time]
