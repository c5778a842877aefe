# `queuecli check` compares this scenario's results with the baseline in checked.csv.
model: wait
service: {type: gamma, mean: 0.02, scv: 2}
arrival_rate: 35
probabilities: [0.99, 0.999]
expected: checked.csv
