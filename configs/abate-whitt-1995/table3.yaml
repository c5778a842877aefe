# The tail P(B > t) of the busy period and three approximations to it,
# for service times less variable than exponential.
model: busy-period
title: Busy-period tail of M/E4/1 at rho = 0.9
citation: >-
  Abate and Whitt (1995), "Limits and approximations for the busy-period distribution in
  single-server queues", Probability in the Engineering and Informational Sciences 9, Table 3

service: {type: erlang, shape: 4, mean: 1}
rho: 0.9
times: [0.5, 1, 5, 15, 30, 60, 120, 200, 400, 600]

table:
  headers: [time]
  rows: times
  columns:
    - {label: exact, method: exact}
    - {label: inverse_gaussian, method: inverse-gaussian}  # (4.2)-(4.4)
    - {label: asymptotic_normal, method: asymptotic-normal}  # (2.15)
    - {label: heavy_traffic, method: heavy-traffic}  # (4.1)
expected: ../../expected_tables/abate-whitt-1995/table3
