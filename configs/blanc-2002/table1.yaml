# The tail P(B > y) of the busy period, for gamma service times from nearly constant to very
# variable. Add `methods: [substitution]` for the paper's own inversion.
model: busy-period
title: Busy-period tail of M/G/1 at rho = 0.8
citation: >-
  Blanc (2002), "On the numerical inversion of busy-period related transforms",
  Operations Research Letters 30, Table 1

service: {type: gamma, shape: 1, mean: 1}
rho: 0.8
times: [0.1, 0.5, 1, 2, 5, 10, 25, 50, 100]
cases:
  - {name: m_e8_1, service.shape: 8}
  - {name: m_e2_1, service.shape: 2}
  - {name: m_m_1, service.shape: 1}
  - {name: m_gamma_1_2_1, service.shape: 1/2}
  - {name: m_gamma_1_8_1, service.shape: 1/8}

table: {headers: [y], rows: times, columns: cases}
expected: ../../expected_tables/blanc-2002/table1
