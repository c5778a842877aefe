# The busy period's tail and density beside the 1995 paper's asymptotes and refinements.
model: busy-period
service: {type: erlang, shape: 4}
rho: 0.75
times: [10, 100, 1000]
quantities: [ccdf, pdf]
methods: [exact, standard-asymptotic, asymptotic-normal, refined-2, refined-3]
expected: busy-approximations.csv
