"""Laws of service and interarrival times, one a file."""
