# A fifth of the customers need no service at all.
model: explicit-wait
service: {type: emig, mu: 2, zero_probability: 0.2}
arrival_rate: 1.25
times: [0, 1, 100]
