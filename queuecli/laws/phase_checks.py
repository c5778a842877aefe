"""Checks that the laws made of exponential phases share."""

import math
from collections.abc import Sized
from typing import NamedTuple

import numpy as np

from queuecli import limits
from queuecli.errors import InputError
from queuecli.laws.checks import numbers
from queuecli.numerics.arrays import EPS, Flags, Floats


class Chain(NamedTuple):
    """The phases that can be reached."""

    initial: Floats
    at_zero: float  # the probability of starting absorbed
    jumps: Floats  # rates between phases
    exits: Floats  # rates of absorption
    reached: Flags  # which of the given phases these are


def phase_rates(rates: object) -> Floats:
    checked = numbers("rates", rates)
    require_few_phases("rates", checked.size)
    if (checked <= 0).any():
        raise InputError(f"rates must be above 0, not {checked.min():g}", key="rates")
    return checked


def require_few_phases(key: str, count: float) -> None:
    if count > limits.PHASES:
        raise InputError(
            f"this law would have {count:.0f} phases, and the limit is {limits.PHASES}; use fewer,"
            " or a gamma law, which takes any shape",
            key=key,
        )


def checked_chain(initial: object, generator: object) -> Chain:
    start = numbers("initial", initial)
    require_few_phases("initial", start.size)
    at_zero = math.fsum([1.0, *-start])
    if (start < 0).any() or not start.any() or at_zero < -1e-9:
        raise InputError(
            "initial must hold probabilities, not all 0, that sum to at most 1", key="initial"
        )
    if at_zero < start.size * EPS:  # only the rounding of decimals
        start, at_zero = start / math.fsum(start), 0.0
    jumps, exits = _checked_rates(generator, start.size)
    reached = _closure(start > 0, jumps > 0)
    trapped = np.flatnonzero(reached & ~_closure(exits > 0, jumps.T > 0))
    if trapped.size:
        raise InputError(
            f"from phase {trapped[0] + 1} the service never ends; leave the absorbing state out of"
            " the generator, so that some rows sum to less than 0",
            key="generator",
        )
    return Chain(start[reached], at_zero, jumps[np.ix_(reached, reached)], exits[reached], reached)


def _checked_rates(generator: object, size: int) -> tuple[Floats, Floats]:
    rows = generator if isinstance(generator, list | tuple | np.ndarray) else []
    if len(rows) != size or any(not isinstance(row, Sized) or len(row) != size for row in rows):
        raise InputError(
            f"generator must be a list of {size} rows of {size} numbers, since initial has {size}",
            key="generator",
        )
    matrix = np.array([numbers("generator", row) for row in rows])
    jumps = matrix - np.diag(np.diag(matrix))
    exits = np.array([-math.fsum(row) for row in matrix])
    # A row such as -0.3, 0.1, 0.2 is meant to sum to 0.
    exits[np.abs(exits) <= 2 * EPS * np.abs(np.diag(matrix))] = 0.0
    wrong = np.flatnonzero((jumps < 0).any(axis=1) | (exits < 0))
    if wrong.size:
        raise InputError(
            f"row {wrong[0] + 1} of the generator must have no negative rate off the diagonal, and"
            " must sum to 0 or less",
            key="generator",
        )
    return jumps, exits


def _closure(marked: Flags, links: Flags) -> Flags:
    """The marked phases and all that the links lead to from them."""
    for _ in range(marked.size):
        marked = marked | links[marked].any(axis=0)
    return marked
