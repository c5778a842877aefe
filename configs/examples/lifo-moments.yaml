# Moments of the LIFO wait, beside the heavy-traffic formula and the one in Catalan's numbers.
model: lifo
service: {type: gamma, shape: 0.5}
rho: 0.75
orders: [1, 2, 3, 4]
methods: [exact, heavy-traffic, catalan]
