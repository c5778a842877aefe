# The time T from the end of arrivals until the last customer leaves, with unlimited servers.
# Light-tailed service, more variable than exponential.
model: last-departure
title: Last departure with hyperexponential service
citation: >-
  Goldberg and Whitt (2007), "The last departure time from an M_t/G/infinity queue with a
  terminating arrival process", Table 2

service: {type: hyperexponential, mean: 1, scv: 4, r: 0.5}
cases:  # arrivals at rate lambda for a time tau
  - {name: lambda_8_tau_1, arrival_rate: 8, horizon: 1}
  - {name: lambda_8_tau_8, arrival_rate: 8, horizon: 8}
  - {name: lambda_8_tau_32, arrival_rate: 8, horizon: 32}
  - {name: lambda_128_tau_1, arrival_rate: 128, horizon: 1}
  - {name: lambda_128_tau_8, arrival_rate: 128, horizon: 8}
  - {name: lambda_128_tau_32, arrival_rate: 128, horizon: 32}
  - {name: lambda_2048_tau_1, arrival_rate: 2048, horizon: 1}
  - {name: lambda_2048_tau_8, arrival_rate: 2048, horizon: 8}
  - {name: lambda_2048_tau_32, arrival_rate: 2048, horizon: 32}

table:
  headers: [measure, method]
  columns: cases
  rows:
    - {label: [lambda, parameter], parameter: arrival_rate}
    - {label: [tau, parameter], parameter: horizon}
    - {label: [nu, parameter], quantity: nu}
    - {label: [gamma_tau, parameter], quantity: gamma-tau}
    - {label: [nu_gamma, parameter], quantity: xi}
    - {label: [p_zero, parameter], quantity: p-zero}
    - {label: [mean, exact], quantity: mean}
    - {label: [mean, transient], quantity: mean, method: transient}
    - {label: [mean, steady], quantity: mean, method: steady-state}
    - {label: [mean, two_moment], quantity: mean, method: two-moment}
    - {label: [variance, exact], quantity: variance}
    - {label: [variance, transient_and_steady], quantity: variance, method: transient}
    - {label: [variance, two_moment], quantity: variance, method: two-moment}
    - {label: [q_0.50, exact], quantity: quantile, at: 0.5}
    - {label: [q_0.50, transient], quantity: quantile, at: 0.5, method: transient}
    - {label: [q_0.50, steady], quantity: quantile, at: 0.5, method: steady-state}
    - {label: [q_0.50, two_moment], quantity: quantile, at: 0.5, method: two-moment}
    - {label: [q_0.95, exact], quantity: quantile, at: 0.95}
    - {label: [q_0.95, transient], quantity: quantile, at: 0.95, method: transient}
    - {label: [q_0.95, steady], quantity: quantile, at: 0.95, method: steady-state}
    - {label: [q_0.95, two_moment], quantity: quantile, at: 0.95, method: two-moment}
    - {label: [q_0.9999, exact], quantity: quantile, at: 0.9999}
    - {label: [q_0.9999, transient], quantity: quantile, at: 0.9999, method: transient}
    - {label: [q_0.9999, steady], quantity: quantile, at: 0.9999, method: steady-state}
    - {label: [q_0.9999, two_moment], quantity: quantile, at: 0.9999, method: two-moment}
expected: ../../expected_tables/goldberg-whitt-2007/table2
