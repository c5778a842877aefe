- reason: >-
    These digits follow when (4.38) scales the steady-state quantile as printed, to four digits,
    instead of its full value.
  cells:
    - row: [q_0.50, b_1.0]
      columns: [lambda_524288_tau_0p5, lambda_524288_tau_4, lambda_524288_tau_256,
                lambda_524288_tau_2048, lambda_524288_tau_16384, lambda_524288_tau_131072,
                lambda_524288_tau_1048576, lambda_524288_tau_8388608]
    - row: [q_0.50, b_10.0]
      columns: [lambda_524288_tau_0p5, lambda_524288_tau_4, lambda_524288_tau_256,
                lambda_524288_tau_2048, lambda_524288_tau_16384, lambda_524288_tau_131072,
                lambda_524288_tau_1048576, lambda_524288_tau_8388608]
    - row: [q_0.9999, b_1.0]
      columns: [lambda_524288_tau_0p5, lambda_524288_tau_4, lambda_524288_tau_256,
                lambda_524288_tau_2048, lambda_524288_tau_16384, lambda_524288_tau_131072,
                lambda_524288_tau_1048576, lambda_524288_tau_8388608]
- reason: >-
    Our scan has 6.911 for 6.991, which may be noise.
  cells:
    - {row: [q_0.95, exact], columns: [lambda_524288_tau_1048576]}
