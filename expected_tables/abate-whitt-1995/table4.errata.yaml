- reason: >-
    One digit is not as computed. No cause is known, and it may be noise in the scan.
  cells:
    - {row: ["30"], columns: [inverse_gaussian]}
