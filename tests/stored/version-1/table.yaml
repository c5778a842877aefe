# A table of one's own design: an input, exact values and a ratio down the page, loads across it.
model: busy-period
title: How good is the inverse Gaussian approximation?
service: {type: erlang, shape: 4, mean: 1}
sweep:
  rho: [0.5, 0.75, 0.9]
table:
  headers: [measure]
  columns: cases
  rows:
    - {label: arrival rate, parameter: arrival_rate}
    - {label: mean, quantity: mean}
    - {label: P(B > 20), quantity: ccdf, at: 20}
    - {label: approximate / exact, quantity: ccdf, at: 20, method: inverse-gaussian, relative_to: exact}
expected: table.csv
