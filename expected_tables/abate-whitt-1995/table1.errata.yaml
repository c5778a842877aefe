- reason: >-
    Agrees to two digits, so the final 0 may be padding.
  cells:
    - {row: ["0.5"], columns: [asymptotic_normal]}
- reason: >-
    Agrees to two digits, so the final 0 may be padding, or noise in the scan.
  cells:
    - {row: ["12"], columns: [exact]}
- reason: >-
    One unit off in the last digit; no cause is known.
  cells:
    - {row: ["20"], columns: [asymptotic_normal]}
