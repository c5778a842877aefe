# A sweep runs every combination: the 99% wait at four loads and three degrees of variability.
model: wait
service: {type: gamma, mean: 0.02}
sweep:
  service.scv: [0.5, 1, 4]
  rho: [0.5, 0.7, 0.9, 0.95]
quantities: [mean, quantile]
probabilities: [0.99]
expected: sweep.csv
