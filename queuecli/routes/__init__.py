"""Ways to compute the exact distributions of a single-server queue, one a file."""
