# With a power tail, the transient form serves short horizons and the steady-state form long ones.
model: last-departure
service: {type: lomax, shape: 4, mean: 1}
arrival_rate: 2048
probabilities: [0.95]
methods: [exact, transient, steady-state, minimum]
sweep: {horizon: [1, 34, 1000]}
