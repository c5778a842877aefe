- reason: >-
    The digits agree with 1.4; the decimal point is one place off, which may be noise in the scan.
  cells:
    - {row: ["0.1"], columns: [heavy_traffic]}
