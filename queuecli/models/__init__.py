"""The exact distributions that the public functions return."""
