# The tail P(W > t) of the wait under last in, first out, over all customers,
# and three approximations to it. They are not clipped to [0, 1].
model: lifo
title: LIFO waiting-time tail of M/Gamma(1/2)/1 at rho = 0.75
citation: >-
  Abate and Whitt (1997), "Limits and approximations for the M/G/1 LIFO waiting-time
  distribution", Operations Research Letters 20, Table 1

service: {type: gamma, shape: 0.5, mean: 1}
rho: 0.75
times: [1e-8, 0.1, 0.5, 1.0, 5.0, 8.0, 15.0, 30.0, 60.0, 80.0, 120.0, 240.0, 360.0]

table:
  headers: [t]
  rows: times
  columns:
    - {label: exact, method: exact}
    - {label: asymptotic_normal, method: asymptotic-normal}  # Theorem 4.1
    - {label: heavy_traffic, method: heavy-traffic}  # (2.9)
    - {label: standard_asymptotic, method: standard-asymptotic}  # (3.3)
expected: ../../expected_tables/abate-whitt-1997/table1
