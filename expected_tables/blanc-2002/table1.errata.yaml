- reason: >-
    The computed value gives these digits when it is cut off instead of rounded. The paper's own
    inversion also gives 0.11589.
  cells:
    - {row: ["10"], columns: [m_e8_1]}
