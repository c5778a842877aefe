# With heavy-tailed jobs FIFO's mean wait is infinite; the time lost to preemption has a finite one.
model: wait
service: {type: lomax, shape: 1.5}
rho: 0.8
discipline: [fifo, preemptive-lifo]
quantities: [mean, quantile]
probabilities: [0.5, 0.9, 0.99]
