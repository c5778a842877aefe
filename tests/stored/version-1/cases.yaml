# Named cases override the keys above them: the busy period today, at peak, and with faster service.
model: busy-period
service: {type: gamma, shape: 0.5, mean: 1}
arrival_rate: 0.6
times: [1, 10, 100, 1000]
cases:
  - {name: today}
  - {name: peak, arrival_rate: 0.9}
  - {name: peak with faster service, arrival_rate: 0.9, service.mean: 0.8}
expected: cases.csv
