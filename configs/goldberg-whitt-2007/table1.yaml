# The time T from the end of arrivals until the last customer leaves, with unlimited servers.
# Light-tailed service, less variable than exponential. The law is the paper's (5.1) digit for
# digit: its weights sum to 0.997, and the table was computed that way.
model: last-departure
title: Last departure with hypoexponential service
citation: >-
  Goldberg and Whitt (2007), "The last departure time from an M_t/G/infinity queue with a
  terminating arrival process", Table 1

service: {type: exponential-sum, weights: [1.618, -0.621], rates: [1.38313, 3.61011]}
cases:  # arrivals at rate lambda for a time tau
  - {name: lambda_2_tau_0p5, arrival_rate: 2, horizon: 0.5}
  - {name: lambda_2_tau_8, arrival_rate: 2, horizon: 8}
  - {name: lambda_8_tau_0p5, arrival_rate: 8, horizon: 0.5}
  - {name: lambda_8_tau_8, arrival_rate: 8, horizon: 8}
  - {name: lambda_32_tau_0p5, arrival_rate: 32, horizon: 0.5}
  - {name: lambda_32_tau_8, arrival_rate: 32, horizon: 8}
  - {name: lambda_2048_tau_0p5, arrival_rate: 2048, horizon: 0.5}
  - {name: lambda_2048_tau_8, arrival_rate: 2048, horizon: 8}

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
    - label: [mean, two_moment]
      quantity: mean
      method: &two-moment {name: two-moment, mean: 1, scv: 0.6}
    - {label: [variance, exact], quantity: variance}
    - {label: [variance, transient_and_steady], quantity: variance, method: transient}
    - {label: [variance, two_moment], quantity: variance, method: *two-moment}
    - {label: [q_0.50, exact], quantity: quantile, at: 0.5}
    - {label: [q_0.50, transient], quantity: quantile, at: 0.5, method: transient}
    - {label: [q_0.50, steady], quantity: quantile, at: 0.5, method: steady-state}
    - {label: [q_0.50, two_moment], quantity: quantile, at: 0.5, method: *two-moment}
    - {label: [q_0.95, exact], quantity: quantile, at: 0.95}
    - {label: [q_0.95, transient], quantity: quantile, at: 0.95, method: transient}
    - {label: [q_0.95, steady], quantity: quantile, at: 0.95, method: steady-state}
    - {label: [q_0.95, two_moment], quantity: quantile, at: 0.95, method: *two-moment}
    - {label: [q_0.9999, exact], quantity: quantile, at: 0.9999}
    - {label: [q_0.9999, transient], quantity: quantile, at: 0.9999, method: transient}
    - {label: [q_0.9999, steady], quantity: quantile, at: 0.9999, method: steady-state}
    - {label: [q_0.9999, two_moment], quantity: quantile, at: 0.9999, method: *two-moment}
expected: ../../expected_tables/goldberg-whitt-2007/table1
