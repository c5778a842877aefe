# A wait with no finite mean, in closed form, beside numerical inversion and its three asymptotes.
model: explicit-wait
service: {type: emig, mu: 2}
rho: 0.5
times: [10, 100, 1e4, 1e8]
methods: [exact, inversion, one-term, two-term, heavy-traffic]
