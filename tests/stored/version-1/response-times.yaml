# The time from arrival to departure under each discipline.
model: wait
service: {type: exponential}
rho: 0.8
variable: response
discipline: [fifo, random, lifo, preemptive-lifo]
expected: response-times.csv
