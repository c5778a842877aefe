"""The waits and response times of the M/G/1 queue, under each order of service."""
