# `queuecli solve` finds the arrival rate at which the 99% wait reaches 0.25 s.
model: wait
service: {type: gamma, mean: 0.02, scv: 2}
arrival_rate: 20  # today's; the search starts here
solve: {for: arrival_rate, quantity: quantile, at: 0.99, target: 0.25}
expected: solve.csv
