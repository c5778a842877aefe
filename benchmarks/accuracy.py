"""The accuracy sweep: random laws, loads and times against the oracle of tests/oracle.

    python -m benchmarks.accuracy [--cases N] [--seed S] [--only light|heavy|kinked]

It prints the table of docs/accuracy.md, then each value whose error estimate was too small.
It needs a Unix, for the timer that stops the oracle on the few cases that are too dear for it.
"""

import argparse
import signal
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from tests.oracle.sweep import ORACLES, Outcome, draw, measure

# The oracle of the heavy tails is about ten times slower than the others.
SHARES = {"light": 1.0, "heavy": 0.2, "kinked": 0.5}
ORACLE_SECONDS = 20
HONEST_SHARE = 0.999
LOOSEST_MEDIAN = 1000
HEADER = (
    "| Laws | Values | Least value | Median error | Worst error, unmarked | Marked "
    "| Estimate too small | Median estimate / error |\n|---|--:|--:|--:|--:|--:|--:|--:|"
)


def attempt(kind: str, seed: int, number: int) -> Outcome | None:
    """None if the oracle runs out of time. The product has no such excuse."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, ORACLE_SECONDS)
    try:
        case, true = draw(kind, seed, number)
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return measure(case, true)


def row(name: str, outcomes: list[Outcome]) -> str:
    errors = [outcome.error for outcome in outcomes]
    unmarked = [outcome.error for outcome in outcomes if outcome.converged]
    least = min(o.log_value for o in outcomes if np.isfinite(o.log_value)) / np.log(10)
    cells = [
        name,
        f"{len(outcomes):,}",
        f"1e{least:.0f}",
        f"{np.median(errors):.0e}",
        f"{max(unmarked, default=0):.0e}",
        str(len(errors) - len(unmarked)),
        str(sum(not outcome.honest for outcome in outcomes)),
        f"{np.median([outcome.caution for outcome in outcomes]):.0f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=2000, help="for the light tails")
    parser.add_argument("--seed", type=int, default=12)
    parser.add_argument("--only", choices=ORACLES)
    options = parser.parse_args()

    attempts: list[Outcome | None] = []
    with ProcessPoolExecutor() as pool:
        for kind in [options.only] if options.only else ORACLES:
            numbers = range(round(options.cases * SHARES[kind]))
            attempts += pool.map(partial(attempt, kind, options.seed), numbers, chunksize=4)
    outcomes = [outcome for outcome in attempts if outcome]

    families = defaultdict(list)
    for outcome in outcomes:
        families[outcome.case.family].append(outcome)
    print(HEADER, *(row(*family) for family in sorted(families.items())), sep="\n")
    print(row("all", outcomes))
    print(f"\nThe oracle gave up on {len(attempts) - len(outcomes)} more.")
    missed = [outcome for outcome in outcomes if not outcome.honest]
    for outcome in missed:
        print(f"estimate too small: {outcome}")
    honest = 1 - len(missed) / len(outcomes) >= HONEST_SHARE
    return 0 if honest and np.median([o.caution for o in outcomes]) <= LOOSEST_MEDIAN else 1


if __name__ == "__main__":
    sys.exit(main())
