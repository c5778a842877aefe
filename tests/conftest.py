import os

# Our matrices are small, and the tests run in parallel: more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
