"""A sweep from the command line, beside the same calls from Python.

    python benchmarks/sweep.py [--cases N] [--jobs N]

Each case is the 99% point of a wait. Times are of whole processes, start-up included, and the
Python loop keeps its results as the command does. The exit status is 1 if a target is missed.
It needs a Unix, for `os.wait4`.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from startup import Cost, measure

MOST_GROWTH = 12  # in time, for ten times the cases
MOST_OVERHEAD = 1.5  # in time, over the Python calls
MOST_MEGABYTES = 300

PYTHON_LOOP = """
import numpy, queuecli as q
service = q.Gamma(shape=0.5)
loads = numpy.linspace(0.1, 0.95, {cases}).tolist()
points = [q.waiting_time(service, rho=rho).quantile(0.99) for rho in loads]
"""


def sweep(cases: int, output: Path, jobs: int = 1) -> Cost:
    return measure(
        (
            *("-m", "queuecli", "wait", "--service", "gamma:shape=0.5", "--probabilities", "0.99"),
            *("--sweep", f"rho=from=0.1,to=0.95,count={cases}", "--jobs", str(jobs)),
            *("--format", "json", "--output", str(output)),
        )
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Time and memory of a large sweep.")
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    cases, jobs = options.cases, options.jobs

    with tempfile.TemporaryDirectory() as folder:
        alone, shared = Path(folder, "alone.json"), Path(folder, "shared.json")
        tenth = sweep(cases // 10, alone)
        whole = sweep(cases, alone)
        spread = sweep(cases, shared, jobs)
        identical = alone.read_bytes() == shared.read_bytes()
    python = measure(("-c", PYTHON_LOOP.format(cases=cases)))

    print(f"{cases:,} cases: {1e3 * whole.cpu_seconds / cases:.2f} ms of CPU each")
    checks = [
        ("time over that of a tenth as many", whole.cpu_seconds / tenth.cpu_seconds, MOST_GROWTH),
        ("time over the Python calls'", whole.cpu_seconds / python.cpu_seconds, MOST_OVERHEAD),
        ("megabytes", whole.megabytes, MOST_MEGABYTES),
    ]
    for name, figure, target in checks:
        print(f"{name:35}{figure:7.2f}  target {target}{'' if figure <= target else '  missed'}")
    print(
        f"--jobs {jobs}: {whole.wall_seconds / spread.wall_seconds:.2f} times as fast by the clock,"
        f" with {'the same' if identical else 'DIFFERENT'} output"
    )
    return 0 if identical and all(figure <= target for _, figure, target in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
