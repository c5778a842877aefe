# A 95% interval for each result, from seeded resamples of the measured service times.
model: wait
service: {type: samples, file: data/jobs.csv, column: runtime}
arrival_rate: 0.05
quantities: [mean, variance]
bootstrap: 200
seed: 1
