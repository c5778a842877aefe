# The chance that a queue that starts empty is empty at time t, by three inversions.
model: busy-period
service: {type: erlang, shape: 2}
rho: 0.8
times: [1, 10, 100]
quantities: [emptiness]
methods: [exact, kendall, substitution]
