"""Time and memory of whole commands, as ratios to importing the dependencies.

    python benchmarks/startup.py [--runs N]

The commands take turns, and each counts its fastest run, so that a busy machine slows them alike.
The exit status is 1 if a target is missed. It needs a Unix, for `os.wait4`.
"""

import argparse
import os
import subprocess
import sys
import time
from typing import NamedTuple

from queuecli import bundled

BASELINE = ("-c", "import numpy, scipy.special, scipy.optimize, click, yaml, rich.table")
MOST_MEGABYTES = 200
# The unit of ru_maxrss.
BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


def targets() -> dict[tuple[str, ...], float]:
    """The most time that each command may take, in baselines."""
    one_table = {("reproduce", name): 1.3 for name in bundled.names()}
    return {("--help",): 0.4, ("reproduce",): 2.5, **one_table}


def measure(arguments: tuple[str, ...]) -> Cost:
    # Both sides get one BLAS thread, as queuecli chooses for itself, and cached bytecode.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        env=environment,
    ) as process:
        remarks = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if status:
        sys.exit(f"python {' '.join(arguments)} failed, so its time means nothing\n{remarks}")
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss * BYTES_A_UNIT / 1e6)


def least(costs: list[Cost]) -> Cost:
    cpu, wall, memory = zip(*costs, strict=True)
    return Cost(min(cpu), min(wall), max(memory))


def main() -> int:
    parser = argparse.ArgumentParser(description="Start-up time and memory of queuecli.")
    parser.add_argument("--runs", type=int, default=5, help="runs of each command")
    runs, limits = max(parser.parse_args().runs, 1), targets()
    commands = [BASELINE, *(("-m", "queuecli", *arguments) for arguments in limits)]
    rounds = [[measure(command) for command in commands] for _ in range(runs)]
    baseline, *costs = (least(list(costs)) for costs in zip(*rounds, strict=True))

    print(f"baseline: {baseline.cpu_seconds * 1e3:.0f} ms of CPU, {baseline.megabytes:.0f} MB\n")
    print(f"{'queuecli':38} CPU ms  CPU ratio  wall ratio  target   MB")
    all_met = True
    for (arguments, limit), cost in zip(limits.items(), costs, strict=True):
        ratio = cost.cpu_seconds / baseline.cpu_seconds
        met = ratio <= limit and cost.megabytes < MOST_MEGABYTES
        all_met &= met
        print(
            f"{' '.join(arguments):38} {cost.cpu_seconds * 1e3:6.0f} {ratio:10.2f}"
            f" {cost.wall_seconds / baseline.wall_seconds:11.2f} {limit:7.1f}"
            f" {cost.megabytes:4.0f}{'' if met else '  missed'}"
        )
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
