# The time scale beta of the busy period's tail, and how near its heavy-traffic
# expansions (2.19) of three, two and one terms come to it.
model: busy-period
title: The tail parameter beta and its expansions
citation: >-
  Abate and Whitt (1995), "Limits and approximations for the busy-period distribution in
  single-server queues", Probability in the Engineering and Informational Sciences 9, Table 7

cases:
  - {name: gamma_half, service: {type: gamma, shape: 0.5, mean: 1}}
  - {name: deterministic, service: {type: deterministic, mean: 1}}
sweep:
  rho: [0.25, 0.50, 0.75, 0.90]

table:
  headers: [service, rho]
  rows: cases
  columns:
    - {label: beta, quantity: beta}
    - {label: beta3_over_beta, quantity: beta, method: expansion-3, relative_to: exact}
    - {label: beta2_over_beta, quantity: beta, method: expansion-2, relative_to: exact}
    - {label: beta1_over_beta, quantity: beta, method: expansion-1, relative_to: exact}
expected: ../../expected_tables/abate-whitt-1995/table7
