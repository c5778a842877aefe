# The wait when two kinds of long-tailed job share one server.
model: explicit-wait
service:
  type: mixture
  components:
    - {type: emig, mu: 2, weight: 0.5}
    - {type: emig, mu: 3, scale: 4, weight: 0.5}
arrival_rate: 0.6
times: [1, 100, 1e6]
probabilities: [0.99]
expected: emig-mixture.csv
