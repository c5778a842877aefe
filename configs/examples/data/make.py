"""Writes the made-up measurements that the examples and the how-to pages use.

python configs/examples/data/make.py [FOLDER]
"""

import math
import random
import sys
from datetime import datetime, timedelta
from pathlib import Path

JOBS = 2000
SLOW_SHARE = 0.05
STEP = timedelta(minutes=5)
STEPS = 24
MISSING_STEP = 9


def normal(generator: random.Random) -> float:
    """Box and Muller's draw, since only `random()` is the same in every version of Python."""
    radius = math.sqrt(-2 * math.log(1 - generator.random()))
    return radius * math.cos(math.tau * generator.random())


def jobs(generator: random.Random) -> list[str]:
    """Run times in seconds: most jobs take about 10, and a few about 60."""
    lines = ["job,runtime"]
    for number in range(1, JOBS + 1):
        median = 60 if generator.random() < SLOW_SHARE else 10
        lines.append(f"{number},{median * math.exp(0.5 * normal(generator)):.1f}")
    return lines


def arrivals(generator: random.Random) -> list[str]:
    """Jobs submitted in each step of a two-hour batch; the log has lost one step."""
    lines = ["time,jobs"]
    for step in range(STEPS):
        mean = 60 + 240 * math.sin(math.pi * step / STEPS)
        count = round(mean + math.sqrt(mean) * normal(generator))
        if step != MISSING_STEP:
            lines.append(f"{datetime(2025, 3, 14, 1) + step * STEP},{count}")
    return lines


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for make in (jobs, arrivals):
        text = "\n".join(make(random.Random(1))) + "\n"
        (folder / f"{make.__name__}.csv").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
