# The wait of the delayed customers, when a free server picks one of them at random.
model: wait
service: {type: deterministic, mean: 0.1}
arrival_rate: 8
discipline: random
given_wait: true
probabilities: [0.5, 0.9, 0.99, 0.999]
