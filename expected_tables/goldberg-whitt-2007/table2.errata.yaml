- reason: >-
    Rounding in two steps, to six digits and then to four, gives these digits.
  cells:
    - {row: [nu_gamma, parameter], columns: [lambda_128_tau_8]}
- reason: >-
    Our scan has a comma for the decimal point; the digits agree.
  cells:
    - {row: [mean, exact], columns: [lambda_8_tau_1]}
