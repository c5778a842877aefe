- reason: >-
    Every cell of this column is 0.774 times equation (2.9). The source of that factor is not
    known.
  cells:
    - {row: ["0.1"], columns: [heavy_traffic]}
    - {row: ["0.5"], columns: [heavy_traffic]}
    - {row: ["1.0"], columns: [heavy_traffic]}
    - {row: ["5.0"], columns: [heavy_traffic]}
    - {row: ["8.0"], columns: [heavy_traffic]}
    - {row: ["15.0"], columns: [heavy_traffic]}
    - {row: ["30.0"], columns: [heavy_traffic]}
    - {row: ["60.0"], columns: [heavy_traffic]}
    - {row: ["80.0"], columns: [heavy_traffic]}
    - {row: ["120.0"], columns: [heavy_traffic]}
    - {row: ["240.0"], columns: [heavy_traffic]}
    - {row: ["360.0"], columns: [heavy_traffic]}
- reason: >-
    The computed value is only 0.002% above the point where the rounding turns.
  cells:
    - {row: ["360.0"], columns: [asymptotic_normal]}
