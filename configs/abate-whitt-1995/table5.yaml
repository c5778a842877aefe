# The tail P(B > t) of the busy period and three approximations to it,
# for service times more variable than exponential.
model: busy-period
title: Busy-period tail of M/Gamma(1/2)/1 at rho = 0.75
citation: >-
  Abate and Whitt (1995), "Limits and approximations for the busy-period distribution in
  single-server queues", Probability in the Engineering and Informational Sciences 9, Table 5

service: {type: gamma, shape: 0.5, mean: 1}
rho: 0.75
times: [0.1, 1, 5, 8, 15, 30, 60, 80, 120, 250]

table:
  headers: [time]
  rows: times
  columns:
    - {label: exact, method: exact}
    - {label: inverse_gaussian, method: inverse-gaussian}  # (4.2)-(4.4)
    - {label: asymptotic_normal, method: asymptotic-normal}  # (2.15)
    - {label: heavy_traffic, method: heavy-traffic}  # (4.1)
expected: ../../expected_tables/abate-whitt-1995/table5
