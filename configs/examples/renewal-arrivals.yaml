# Bursty arrivals: the exact GI/M/1 busy period beside Theorem 6 of 1995 with either constant.
model: busy-period
interarrival: {type: gamma, scv: 2}
service: {type: exponential, mean: 1}
rho: 0.9
times: [30, 300, 1000]
methods: [exact, heavy-traffic, standard-asymptotic, kraemer-langenbach-belz]
