# When the last job of a batch ends, from a log of the jobs submitted in each five minutes.
model: last-departure
service: {type: lognormal, mean: 15, scv: 1}
rates: {file: data/arrivals.csv, time_column: time, count_column: jobs}
