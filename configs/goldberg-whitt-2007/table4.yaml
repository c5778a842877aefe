# The time T from the end of arrivals until the last customer leaves, with unlimited servers.
# Service with a power tail so heavy that the steady-state variance is infinite.
# The paper calls this law Pareto.
model: last-departure
title: Last departure with a power tail of index 2.5
citation: >-
  Goldberg and Whitt (2007), "The last departure time from an M_t/G/infinity queue with a
  terminating arrival process", Table 4

service: {type: lomax, shape: 2.5, mean: 1}
cases:  # arrivals at rate lambda for a time tau
  - {name: lambda_524288_tau_0p5, arrival_rate: 524288, horizon: 0.5}
  - {name: lambda_524288_tau_4, arrival_rate: 524288, horizon: 4}
  - {name: lambda_524288_tau_256, arrival_rate: 524288, horizon: 256}
  - {name: lambda_524288_tau_2048, arrival_rate: 524288, horizon: 2048}
  - {name: lambda_524288_tau_16384, arrival_rate: 524288, horizon: 16384}
  - {name: lambda_524288_tau_131072, arrival_rate: 524288, horizon: 131072}
  - {name: lambda_524288_tau_1048576, arrival_rate: 524288, horizon: 1048576}
  - {name: lambda_524288_tau_8388608, arrival_rate: 524288, horizon: 8388608}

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
    - {label: [variance, exact], quantity: variance}
    - {label: [variance, transient], quantity: variance, method: transient}
    - {label: [variance, steady], quantity: variance, method: steady-state}
    - {label: [q_0.50, exact], quantity: quantile, at: 0.5}
    - {label: [q_0.50, transient], quantity: quantile, at: 0.5, method: transient}
    - {label: [q_0.50, steady], quantity: quantile, at: 0.5, method: steady-state}
    - {label: [q_0.50, b_0.1], quantity: quantile, at: 0.5, method: {name: between, b: 0.1}}
    - {label: [q_0.50, b_1.0], quantity: quantile, at: 0.5, method: {name: between, b: 1}}
    - {label: [q_0.50, b_10.0], quantity: quantile, at: 0.5, method: {name: between, b: 10}}
    - {label: [q_0.95, exact], quantity: quantile, at: 0.95}
    - {label: [q_0.95, transient], quantity: quantile, at: 0.95, method: transient}
    - {label: [q_0.95, steady], quantity: quantile, at: 0.95, method: steady-state}
    - {label: [q_0.95, b_0.1], quantity: quantile, at: 0.95, method: {name: between, b: 0.1}}
    - {label: [q_0.95, b_1.0], quantity: quantile, at: 0.95, method: {name: between, b: 1}}
    - {label: [q_0.95, b_10.0], quantity: quantile, at: 0.95, method: {name: between, b: 10}}
    - {label: [q_0.9999, exact], quantity: quantile, at: 0.9999}
    - {label: [q_0.9999, transient], quantity: quantile, at: 0.9999, method: transient}
    - {label: [q_0.9999, steady], quantity: quantile, at: 0.9999, method: steady-state}
    - {label: [q_0.9999, b_0.1], quantity: quantile, at: 0.9999, method: {name: between, b: 0.1}}
    - {label: [q_0.9999, b_1.0], quantity: quantile, at: 0.9999, method: {name: between, b: 1}}
    - {label: [q_0.9999, b_10.0], quantity: quantile, at: 0.9999, method: {name: between, b: 10}}
expected: ../../expected_tables/goldberg-whitt-2007/table4
