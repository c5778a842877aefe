# The last departure after two overlapping streams of arrivals, a pause and a final burst.
model: last-departure
service: {type: weibull, shape: 0.7, mean: 1}
rates:
  - {start: 0, end: 4, rate: 2}
  - {start: 3, end: 5, rate: 6}
  - {start: 7, end: 7.5, rate: 10}
