# What a two-stage inspection gains by taking the riskiest items first.
model: last-departure
service: {type: exponential, mean: 1}
quantities: [mean, quantile]
probabilities: [0.95]
methods: [exact, item-by-item]
cases:
  - name: riskiest first
    inspection:
      - {items: 20, servers: 4, time: 0.5, probability: 0.2}
      - {items: 20, servers: 4, time: 0.5, probability: 0.05}
  - name: riskiest last
    inspection:
      - {items: 20, servers: 4, time: 0.5, probability: 0.05}
      - {items: 20, servers: 4, time: 0.5, probability: 0.2}
expected: inspection.csv
