# The law of section 6 of 1995: below rho = exp(-1/2) the approximation has no root and says so.
model: busy-period
service: {type: gig, p: -1.5, b: 0.5, scale: 3}
sweep:
  rho: [0.5, 0.75]
times: [10, 1000]
quantities: [pdf]
methods: [exact, standard-asymptotic]
