"""Counts at moments in time, as pieces of constant arrival rate."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from queuecli.errors import InputError
from queuecli.measured.wording import Tally, counted

# A spreadsheet's rounding, or a logger's jitter, moves a time by less than this share of a step.
_JITTER = 0.01


class Steps(NamedTuple):
    pieces: NDArray[np.float64]  # rows of start, end and rate
    step: float
    notes: list[str]


def to_steps(
    times: NDArray[np.float64],
    counts: NDArray[np.float64],
    lines: NDArray[np.int64],
    step: float | None,
    name: str,
) -> Steps:
    """Each count is spread evenly from its time to the next, or over one step before a gap."""
    _check_range(times.sum(), name)
    notes = []
    if (np.diff(times) < 0).any():
        order = np.argsort(times, kind="stable")
        times, counts, lines = times[order], counts[order], lines[order]
        notes.append("the rows were not in order of time, and were sorted")
    spacings = np.diff(times)
    if not spacings.all():
        at = int(np.argmin(spacings))
        raise InputError(
            f"{name}, line {lines[at + 1]}: the same time as on line {lines[at]}; add the counts "
            "into one row or, if the clocks went back, write the times with their UTC offset"
        )
    step = step or _usual_step(spacings, name)
    missing = np.maximum(np.rint(spacings / step) - 1, 0)
    ends = np.append(np.where(missing > 0, times[:-1] + step, times[1:]), times[-1] + step)
    pieces = np.column_stack([times, ends, counts / (ends - times)])
    _check_range(pieces.sum() + missing.sum() + counts.sum(), name)
    if missing.any():
        notes.append(
            f"{counted(int(missing.sum()), 'missing step')} taken to have no arrivals, in "
            f"{_tally(lines[1:][missing > 0]).describe('gap', 'before ')}"
        )
    if (uneven := _off_grid(spacings, step)).any():
        notes.append(
            f"the time is not a whole number of steps after the one before in "
            f"{_tally(lines[1:][uneven]).describe('row')}; set step if {step:.10g} is wrong"
        )
    return Steps(pieces, step, notes)


def _check_range(total: float, name: str) -> None:
    if not np.isfinite(total):
        raise InputError(
            f"{name}: the times, steps or rates are beyond what a double can hold; "
            "count time from the first row, in a unit near the step"
        )


def _usual_step(spacings: NDArray[np.float64], name: str) -> float:
    """The shortest spacing if the others are its multiples, as when quiet steps are left out."""
    if not spacings.size:
        raise InputError(f"{name} has one row, which shows no step; set step", key="step")
    ordered = np.sort(spacings)
    shortest = ordered[ordered <= ordered[0] * (1 + 2 * _JITTER)]
    # A time that came late makes one short spacing, of which all others may be multiples.
    is_common = 10 * shortest.size > ordered.size
    step = float(np.median(shortest))
    if is_common and not _off_grid(spacings, step).any():
        return step
    return float(ordered[(ordered.size - 1) // 2])


def _off_grid(spacings: NDArray[np.float64], step: float) -> NDArray[np.bool_]:
    steps = spacings / step
    return np.asarray(np.abs(steps - np.maximum(np.rint(steps), 1)) > _JITTER)


def _tally(lines: NDArray[np.int64]) -> Tally:
    tally = Tally()
    for line in lines.tolist():
        tally.add(line)
    return tally
