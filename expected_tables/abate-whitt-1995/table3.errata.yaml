- reason: >-
    One unit off in the last digit, and the same as the row's asymptotic normal value.
  cells:
    - {row: ["120"], columns: [exact]}
