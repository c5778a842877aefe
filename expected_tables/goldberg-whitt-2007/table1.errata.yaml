- reason: >-
    Rounding in two steps, to six digits and then to four, gives these digits.
  cells:
    - {row: [q_0.9999, exact], columns: [lambda_2048_tau_8]}
    - {row: [q_0.9999, transient], columns: [lambda_2048_tau_8]}
    - {row: [q_0.9999, steady], columns: [lambda_2048_tau_0p5, lambda_2048_tau_8]}
