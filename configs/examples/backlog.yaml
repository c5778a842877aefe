# When a backlog of 100,000 jobs of 20 ms each is cleared, while 40 more arrive a second.
model: busy-period
service: {type: gamma, scv: 2, mean: 0.02}
arrival_rate: 40
initial_customers: 100000
