- reason: >-
    The computed value gives these digits when it is cut off instead of rounded.
  cells:
    - {row: ["2"], columns: [heavy_traffic]}
- reason: >-
    The computed value is 0.0799, or 0.080 to two digits; the printed one may mix the two, or be
    noise in the scan.
  cells:
    - {row: ["10"], columns: [heavy_traffic]}
- reason: >-
    Rounding in two steps, by way of 0.009775, gives these digits.
  cells:
    - {row: ["40"], columns: [inverse_gaussian]}
- reason: >-
    One digit is not as computed. No cause is known, and it may be noise in the scan.
  cells:
    - {row: ["40"], columns: [asymptotic_normal]}
