# The results that section 5 quotes outside its tables. Each row names its own case.
model: last-departure
title: Figures quoted in the text of section 5
citation: >-
  Goldberg and Whitt (2007), "The last departure time from an M_t/G/infinity queue with a
  terminating arrival process", section 5

service: {type: hyperexponential, mean: 1, scv: 4, r: 0.5}
arrival_rate: 8
horizon: 32
cases:
  - {name: steady, horizon: .inf}
  - name: hypo
    service: {type: exponential-sum, weights: [1.618, -0.621], rates: [1.38313, 3.61011]}
    arrival_rate: 2
    horizon: 0.5
  - {name: short, horizon: 1}
  - {name: low r, service.r: 0.25}
  - {name: even r}
  - {name: high r, service.r: 0.75}
  - {name: pareto, service: {type: lomax, shape: 4, mean: 1}, arrival_rate: 32768, horizon: 2048}

table:
  headers: [key]
  rows:
    - {label: p_zero_nu_8, case: steady, quantity: p-zero}
    - {label: hypo_nu, case: hypo, quantity: nu}
    - {label: h2_nu_gamma, case: short, quantity: xi}
    - {label: h2_q9999_r_0.25, case: low r, quantity: quantile, at: 0.9999}
    - {label: h2_q9999_r_0.50, case: even r, quantity: quantile, at: 0.9999}
    - {label: h2_q9999_r_0.75, case: high r, quantity: quantile, at: 0.9999}
    - {label: h2_q9999_two_moment, case: even r, quantity: quantile, at: 0.9999, method: two-moment}
    - label: pareto_q9999_b_1
      case: pareto
      quantity: quantile
      at: 0.9999
      method: {name: between, b: 1}
    - {label: pareto_q9999_exact, case: pareto, quantity: quantile, at: 0.9999}
expected: ../../expected_tables/goldberg-whitt-2007/text-section5
