# The tail P(B > y) of the busy period, for gamma interarrival times from nearly constant to very
# variable. Add `methods: [substitution]` for the paper's own inversion.
model: busy-period
title: Busy-period tail of GI/M/1 at rho = 0.8
citation: >-
  Blanc (2002), "On the numerical inversion of busy-period related transforms",
  Operations Research Letters 30, Table 2

service: {type: exponential, mean: 1}
interarrival: {type: gamma, shape: 1}  # its mean follows from rho
rho: 0.8
times: [0.1, 0.5, 1, 2, 5, 10, 25, 50, 100]
cases:
  - {name: e8_m_1, interarrival.shape: 8}
  - {name: e2_m_1, interarrival.shape: 2}
  - {name: m_m_1, interarrival.shape: 1}
  - {name: gamma_1_2_m_1, interarrival.shape: 1/2}
  - {name: gamma_1_8_m_1, interarrival.shape: 1/8}

table: {headers: [y], rows: times, columns: cases}
expected: ../../expected_tables/blanc-2002/table2
