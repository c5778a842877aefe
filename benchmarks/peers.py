"""Time and worst error of five jobs beside the peers, set-up included, in one process.

    python -m benchmarks.peers [--slow] [--only J1 ...]

It needs the `bench` extra. Times are the least CPU time of several runs. The exit status is 1 if
a target is missed. The true values in jobs.json were worked out in multiple precision.
"""

import os

# Before NumPy loads: idle BLAS threads would count as CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import json
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np

import queuecli
from benchmarks.peer_solutions import line_solver, mpmath_cohen, nilt_de_hoog
from queuecli.laws.catalog import law_class

JOBS = json.loads(Path(__file__).with_name("jobs.json").read_text())
PEERS = {"mpmath": mpmath_cohen, "de Hoog": nilt_de_hoog, "line-solver": line_solver}
# Each job's peers, and how many times faster than each queuecli must be.
TARGETS = {
    "J1": {"mpmath": 500, "de Hoog": 5},
    "J2": {"mpmath": 500, "de Hoog": None},
    "J3": {"mpmath": 50, "de Hoog": None, "line-solver": 3},
    "J4": {"mpmath": 200},
    "J5": {"mpmath": None, "de Hoog": None},
}
SLOW = ("J4", "mpmath")
TEN_DIGITS = 1e-10
TURNS, SECONDS_A_TURN, TOO_SLOW_TO_REPEAT = 5, 0.2, 5.0
MOST_GROWTH, MOST_MEGABYTES = 12, 400


def with_queuecli(job):
    parameters = dict(job["service"])
    service = law_class(parameters.pop("type"))(**parameters)
    model = queuecli.busy_period if job["model"] == "busy-period" else queuecli.waiting_time
    distribution = model(service, rho=job["rho"])
    if "t" in job:
        return distribution.ccdf(job["t"]).value
    return distribution.quantile([job["probability"]]).value


def timed(solve, job):
    """The least time of as many runs as fit in a turn, and the values."""
    seconds = []
    while sum(seconds) < SECONDS_A_TURN:
        start = time.process_time()
        values = solve(job)
        seconds.append(time.process_time() - start)
    return min(seconds), np.asarray(values, dtype=float)


def in_turns(runs):
    """`timed` for each pair of a solver and a job. They take turns, as machine speed drifts."""
    best = [timed(*run) for run in runs]
    for _ in range(TURNS - 1):
        for i, run in enumerate(runs):
            if best[i][0] < TOO_SLOW_TO_REPEAT:
                best[i] = min(best[i], timed(*run), key=lambda timing: timing[0])
    return best


def worst_error(job, values):
    truth = np.array(job.get("ccdf", job.get("quantile")), dtype=float)
    return float(np.abs(values / truth - 1).max())


def show(name, solver, seconds, error, ratio="", verdict=""):
    print(f"| {name} | {solver} | {1000 * seconds:,.2f} | {error} | {ratio} | {verdict} |")


def verdict(target, met):
    return f"{target}: {'met' if met else 'MISSED'}"


def run_job(name, slow):
    """Whether every target of the job is met."""
    job = JOBS[name]
    peers = [peer for peer in TARGETS[name] if slow or (name, peer) != SLOW]
    solvers = [with_queuecli, *(PEERS[peer] for peer in peers)]
    (ours, values), *theirs = in_turns([(solve, job) for solve in solvers])
    error = worst_error(job, values)
    results = [error < TEN_DIGITS]
    show(name, "queuecli", ours, f"{error:.0e}", verdict=verdict("ten digits", results[0]))
    for peer, (seconds, values) in zip(peers, theirs, strict=True):
        target = TARGETS[name][peer]
        results.append(target is None or seconds / ours >= target)
        outcome = verdict(target, results[-1]) if target else ""
        error = worst_error(job, values)
        show(name, peer, seconds, f"{error:.0e}", f"{seconds / ours:,.1f}", outcome)
    return all(results)


def run_million():
    """J1 at a million points, against a tenth of them."""
    first, last = JOBS["J1"]["t"][0], JOBS["J1"]["t"][-1]
    few, many = (JOBS["J1"] | {"t": np.geomspace(first, last, n)} for n in (10**5, 10**6))
    (base, _), (seconds, _) = in_turns([(with_queuecli, few), (with_queuecli, many)])
    tracemalloc.start()
    with_queuecli(many)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    met = seconds / base <= MOST_GROWTH and megabytes <= MOST_MEGABYTES
    target = f"at most {MOST_GROWTH}; {megabytes:.0f} of {MOST_MEGABYTES} MB allocated"
    show("J1, 1e5 points", "queuecli", base, "")
    show("J1, 1e6 points", "queuecli", seconds, "", f"{seconds / base:.1f}", verdict(target, met))
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--slow", action="store_true", help="time mpmath on J4 too")
    parser.add_argument("--only", nargs="+", choices=[*JOBS, "million"], default=[*JOBS, "million"])
    options = parser.parse_args()
    print("| Job | Solver | Time, ms | Worst relative error | Time ratio | Target |")
    print("|---|---|--:|--:|--:|---|")
    met = [run_job(name, options.slow) if name in JOBS else run_million() for name in options.only]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
