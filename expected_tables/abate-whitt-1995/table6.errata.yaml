- reason: >-
    The digits agree with 1.4; the decimal point is one place off, which may be noise in the scan.
  cells:
    - {row: ["0.1"], columns: [heavy_traffic]}
- reason: >-
    One digit is not as computed. No cause is known, and it may be noise in the scan.
  cells:
    - {row: ["5"], columns: [exact]}
- reason: >-
    The computed value gives these digits when it is cut off instead of rounded.
  cells:
    - {row: ["250"], columns: [asymptotic_normal]}
