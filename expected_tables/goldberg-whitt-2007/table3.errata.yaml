- reason: >-
    Our scan has a fifth digit where the row has four; those four agree.
  cells:
    - {row: [mean, transient], columns: [lambda_2048_tau_131072]}
- reason: >-
    Rounding in two steps, to six digits and then to four, gives these digits.
  cells:
    - {row: [variance, exact], columns: [lambda_32768_tau_4]}
- reason: >-
    These digits follow when (4.38) scales the steady-state quantile as printed, to four digits,
    instead of its full value.
  cells:
    - row: [q_0.50, b_0.1]
      columns: [lambda_32768_tau_4, lambda_32768_tau_2048, lambda_32768_tau_131072]
    - row: [q_0.50, b_1.0]
      columns: [lambda_2048_tau_4, lambda_2048_tau_2048, lambda_2048_tau_131072]
    - row: [q_0.50, b_10.0]
      columns: [lambda_8_tau_4, lambda_8_tau_2048, lambda_8_tau_131072, lambda_32768_tau_4,
                lambda_32768_tau_2048, lambda_32768_tau_131072]
    - {row: [q_0.95, b_0.1], columns: [lambda_8_tau_4, lambda_8_tau_2048, lambda_8_tau_131072]}
    - row: [q_0.95, b_1.0]
      columns: [lambda_2048_tau_4, lambda_2048_tau_2048, lambda_2048_tau_131072, lambda_32768_tau_4,
                lambda_32768_tau_2048, lambda_32768_tau_131072]
    - row: [q_0.95, b_10.0]
      columns: [lambda_2048_tau_4, lambda_2048_tau_2048, lambda_2048_tau_131072]
    - {row: [q_0.9999, b_0.1], columns: [lambda_8_tau_4, lambda_8_tau_2048, lambda_8_tau_131072]}
    - row: [q_0.9999, b_1.0]
      columns: [lambda_8_tau_4, lambda_8_tau_2048, lambda_8_tau_131072, lambda_2048_tau_4,
                lambda_2048_tau_2048, lambda_2048_tau_131072]
    - row: [q_0.9999, b_10.0]
      columns: [lambda_8_tau_4, lambda_8_tau_2048, lambda_8_tau_131072, lambda_2048_tau_4,
                lambda_2048_tau_2048, lambda_2048_tau_131072, lambda_32768_tau_4,
                lambda_32768_tau_2048, lambda_32768_tau_131072]
