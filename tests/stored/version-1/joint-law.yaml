# The chance that a busy period serves exactly n customers and is over by time t.
model: busy-period
service: {type: erlang, shape: 2}
rho: 0.8
counts: [1, 3, 10]
times: [2, 10]
quantities: [joint-cdf]
expected: joint-law.csv
