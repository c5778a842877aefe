- reason: >-
    Dividing the first term, 12, by the ratio rounded to 1.321 gives these digits.
  cells:
    - {row: [gamma_half, "0.50"], columns: [beta]}
- reason: >-
    One digit is not as computed. Equation (4.7) loses digits to cancellation at this load, but it
    may also be noise in the scan.
  cells:
    - {row: [gamma_half, "0.75"], columns: [beta]}
- reason: >-
    The computed value gives these digits when it is cut off instead of rounded.
  cells:
    - {row: [gamma_half, "0.90"], columns: [beta2_over_beta]}
    - {row: [deterministic, "0.75"], columns: [beta]}
- reason: >-
    These are the digits of a two-term expansion of beta. Cancellation in (4.9) at this load could
    also give them.
  cells:
    - {row: [deterministic, "0.90"], columns: [beta]}
