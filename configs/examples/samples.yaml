# The wait when the service times are those measured in a CSV file, in seconds.
model: wait
service: {type: samples, file: data/jobs.csv, column: runtime}
arrival_rate: 0.05
