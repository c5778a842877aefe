"""Time and memory of a FIFO summary from a large CSV file, beside SciPy's import and loadtxt.

    python benchmarks/samples.py [--runs N]

The files are made in a temporary folder. The exit status is 1 if a target is missed.
"""

import argparse
import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from startup import least, measure

MILLION = 1_000_000
BLOCK = 50_000  # rows written at a time, so that children inherit no memory from this process
PEER = (
    "import sys, numpy, scipy.special, scipy.optimize;"
    "numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1, usecols=1)"
)


class Job(NamedTuple):
    name: str
    rows: int
    save: Callable[[str], str] = str  # turns the clean file's text into this one's
    most_ratio: float = math.inf
    most_megabytes: float = math.inf


JOBS = (
    Job("a million rows", MILLION, most_ratio=2),
    Job("with decimal commas", MILLION, lambda text: text.replace(",", ";").replace(".", ",")),
    Job("with units", MILLION, lambda text: text.replace("\n", "s\n")),
    Job("ten million rows", 10 * MILLION, most_megabytes=1000),
)


def write(path: Path, rows: int, save: Callable[[str], str]) -> None:
    generator = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write(save("job,runtime") + "\n")
        for start in range(0, rows, BLOCK):
            numbered = enumerate(generator.lognormal(size=BLOCK).tolist(), start)
            file.write(save("".join(f"{job},{runtime:.9g}\n" for job, runtime in numbered)))


def run(job: Job, folder: Path, runs: int) -> bool:
    """Prints the job's line, and says whether it met its targets. The peer reads the clean file."""
    clean, saved = folder / f"{job.rows}.csv", folder / "saved.csv"
    if not clean.exists():
        write(clean, job.rows, str)
    if job.save is str:
        saved = clean
    else:
        write(saved, job.rows, job.save)
    service = f"samples:file={saved},column=runtime"
    commands = [
        ("-c", PEER, str(clean)),
        ("-m", "queuecli", "wait", "--service", service, "--rho", "0.8"),
    ]
    rounds = [[measure(command) for command in commands] for _ in range(runs)]
    peer, own = (least(list(costs)) for costs in zip(*rounds, strict=True))
    ratio = own.cpu_seconds / peer.cpu_seconds
    met = ratio <= job.most_ratio and own.megabytes < job.most_megabytes
    print(
        f"{job.name:20} {own.cpu_seconds:6.2f} {peer.cpu_seconds:7.2f} {ratio:6.2f}"
        f" {own.megabytes:5.0f}{'' if met else '  missed'}",
        flush=True,
    )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description="Time and memory of reading large samples.")
    parser.add_argument("--runs", type=int, default=3, help="runs of each command")
    runs = max(parser.parse_args().runs, 1)
    print("Targets: a million rows within 2 times the peer; ten million under 1000 MB.\n")
    print(f"{'file':20}  CPU s  peer s  ratio    MB", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        met = [run(job, Path(folder), runs) for job in JOBS]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
