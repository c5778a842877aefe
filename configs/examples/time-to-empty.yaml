# Seen at a busy moment, how much longer does the server work? Exact, and by (2.16) of 1995.
model: busy-period
variable: time-to-empty
service: {type: erlang, shape: 4}
rho: 0.75
times: [5, 20, 200]
methods: [exact, asymptotic-normal]
