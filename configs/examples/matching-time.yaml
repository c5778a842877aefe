# The horizon at which the transient and the steady-state quantiles of the last departure agree.
model: last-departure
service: {type: lomax, shape: 4, mean: 1}
arrival_rate: 2048
horizon: inf
quantities: [matching-time]
probabilities: [0.5, 0.95, 0.9999]
