# The last departure after a long run of two kinds of job, beside its steady-state approximations.
model: last-departure
service:
  type: mixture
  components:
    - {type: exponential, mean: 0.5, weight: 0.9}
    - {type: exponential, mean: 5, weight: 0.1}
arrival_rate: 50
horizon: inf
methods: [exact, steady-state, two-moment, two-moment-fine]
