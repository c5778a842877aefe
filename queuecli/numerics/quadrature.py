"""Adaptive integration of nonnegative functions: many integrals at once, in logarithms.

SciPy's `quad` takes one point and one integral at a time, and neither it nor `quad_vec` keeps the
relative accuracy of an integral that underflows or is tiny beside the others.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from queuecli.numerics import chebyshev
from queuecli.numerics.arrays import EPS, Flags, Floats, Integers
from queuecli.numerics.sums import from_logs, log_sums
from queuecli.numerics.values import Values

# From a flat array of points and the index of the integral that each belongs to.
Integrand = Callable[[Floats, Integers], Values]

_PARTS = 4  # into which a panel is split
_PANELS_PER_CALL = 8192  # caps the memory of the integrand's arrays
_MAX_ROUNDS = 300
# An infinite panel is sampled at its start times 1, 4, 16, ..., and gives up such steps when split.
_TAIL_RATIO = 4.0
_TAIL_STEPS = np.arange(chebyshev.DEGREE + 1)
LAST_TAIL_START = 1e290  # beyond which those samples would overflow


class Panels(NamedTuple):
    """Parts of the ranges, each with its share of an integral and of the error, as logarithms."""

    owner: Integers
    low: Floats
    high: Floats
    log_value: Floats
    log_truncation: Floats  # the error that splitting reduces
    log_noise: Floats  # the error that it does not: the integrand's own, and rounding


def integrate(
    integrand: Integrand, edges: ArrayLike, *, rtol: float = 1e-12, max_splits: int = 500
) -> Values:
    """One integral for each row of `edges`: its two limits, with any breakpoints between them.

    A row ascends and may repeat a value. It may end at inf if the edge before is above 0; the
    integral must then converge, however slowly. The integrand may jump or be singular at an edge.
    An integral that misses `rtol` within `max_splits` comes back with the error that it has.
    """
    rows = np.atleast_2d(np.asarray(edges, dtype=float))
    with np.errstate(all="ignore"):
        panels = subdivide(integrand, rows, rtol=rtol, max_splits=max_splits)
        errors = np.logaddexp(panels.log_truncation, panels.log_noise)
        log_total, log_error = (
            log_sums(logs, panels.owner, len(rows)) for logs in (panels.log_value, errors)
        )
        return from_logs(log_total, log_error, "quadrature")


def subdivide(integrand: Integrand, edges: Floats, *, rtol: float, max_splits: int) -> Panels:
    """The panels, in no order, on which `integrate` ends."""
    count = len(edges)
    owner, column = np.nonzero(edges[:, 1:] > edges[:, :-1])
    panels = _measure(integrand, owner, edges[owner, column], edges[owner, column + 1])
    splits_left = np.full(count, max_splits)
    finished = []
    for _ in range(_MAX_ROUNDS):
        split = _too_coarse(panels, count, rtol) & (splits_left[panels.owner] > 0)
        if not split.any():
            break
        splits = np.bincount(panels.owner[split], minlength=count)
        splits_left -= splits
        going_on = splits[panels.owner] > 0
        finished.append(_select(panels, ~going_on))
        parts = _measure(integrand, *_split(_select(panels, split)))
        panels = _join([_select(panels, going_on & ~split), parts])
    return _join([*finished, panels])


def _too_coarse(panels: Panels, count: int, rtol: float) -> Flags:
    """The panels with more than their share of the error allowed, where splitting can help."""
    totals = log_sums(panels.log_value, panels.owner, count)
    allowed = np.log(rtol / np.bincount(panels.owner, minlength=count))
    # Not `> totals + allowed`: a huge logarithm would absorb the second term.
    excess = panels.log_truncation - totals[panels.owner] > allowed[panels.owner]
    # Noise is no reason to stop while a panel has not even the size of its integral right.
    unresolved = panels.log_truncation - panels.log_value > np.log(0.01)
    divisible = np.where(
        np.isinf(panels.high),
        panels.low < LAST_TAIL_START,
        panels.high - panels.low > 4 * _PARTS * np.spacing(np.abs(panels.low)),
    )
    improvable: Flags = (panels.log_truncation > panels.log_noise) | unresolved
    return excess & improvable & divisible


def _split(panels: Panels) -> tuple[Integers, Floats, Floats]:
    """Equal parts; but growing ones from 0, towards infinity and across orders of magnitude."""
    low, high = panels.low[:, None], panels.high[:, None]
    steps = np.arange(_PARTS + 1)
    shares = steps / _PARTS
    edges = np.select(
        [np.isinf(high), low == 0, (low > 0) & (high > 3 * low)],
        [
            low * _TAIL_RATIO**steps,
            high * _TAIL_RATIO ** (steps - _PARTS),
            low ** (1 - shares) * high**shares,
        ],
        low + (high - low) * shares,
    )
    edges[:, 0], edges[:, -1] = panels.low, panels.high
    return np.repeat(panels.owner, _PARTS), edges[:, :-1].ravel(), edges[:, 1:].ravel()


def _measure(integrand: Integrand, owner: Integers, low: Floats, high: Floats) -> Panels:
    shares = np.empty((3, owner.size))
    for start in range(0, owner.size, _PANELS_PER_CALL):
        batch = slice(start, start + _PANELS_PER_CALL)
        shares[:, batch] = _measure_batch(integrand, owner[batch], low[batch], high[batch])
    return Panels(owner, low, high, *shares)


def _measure_batch(integrand: Integrand, owner: Integers, low: Floats, high: Floats) -> Floats:
    infinite = np.isinf(high)
    nodes = chebyshev.nodes_within(low, high)
    nodes[infinite] = np.nextafter(low[infinite, None], np.inf) * _TAIL_RATIO**_TAIL_STEPS
    found = integrand(nodes.ravel(), np.repeat(owner, nodes.shape[1]))
    logs, errors = found.log_value.reshape(nodes.shape), found.relative_error.reshape(nodes.shape)
    shares = _finite_shares(logs, errors, low, high)
    if infinite.any():
        shares[:, infinite] = _tail_shares(logs[infinite], errors[infinite], nodes[infinite])
    # Where the integrand is unknown so is the integral, and splitting is of no use.
    shares[:, np.isnan(shares).any(axis=0)] = np.array([[-np.inf], [-np.inf], [np.inf]])
    return shares


def _finite_shares(logs: Floats, errors: Floats, low: Floats, high: Floats) -> Floats:
    peak = logs.max(axis=1)
    peak[peak == -np.inf] = 0.0
    values = np.exp(logs - peak[:, None])
    width = high - low
    # A node is off by its rounding, which matters where the integrand is steep.
    jitter = EPS * np.maximum(-low, high) / width * np.abs(np.diff(values)).sum(axis=1)
    means = [
        values @ chebyshev.MEAN_WEIGHTS,
        chebyshev.interpolation_error(values),
        (values * (errors + 4 * EPS)) @ chebyshev.MEAN_WEIGHTS + jitter,
    ]
    shares: Floats = np.log(means) + (peak + np.log(width))
    return shares


def _tail_shares(logs: Floats, errors: Floats, nodes: Floats) -> Floats:
    """The integral to infinity of the power law through the outer two samples.

    Its error is how far the other samples are from that law. Any other tail therefore counts as
    all error, and is split until what remains of it is negligible.
    """
    step = np.log(_TAIL_RATIO)
    heights = logs + np.log(nodes)  # of the integrand in log x, where a power law is a line
    drop = heights[:, 0] - heights[:, -1]
    line = heights[:, :1] - drop[:, None] * (_TAIL_STEPS / chebyshev.DEGREE)
    leverage = 1 + 2 / drop  # an error in the slope acts over all that lies beyond the samples
    misfit = np.abs(heights - line).max(axis=1) * leverage
    is_power = (drop > 0) & (misfit < 0.1)
    power = heights[:, 0] - np.log(drop / (step * chebyshev.DEGREE))
    noise = np.log((errors.max(axis=1) + EPS * np.abs(heights).max(axis=1)) * leverage)
    dying = (heights[:, -1] < heights[:, -2]) | (heights[:, -1] == -np.inf)
    bound = np.where(dying, heights.max(axis=1) + np.log(step * chebyshev.DEGREE), np.inf)
    nothing = np.full(len(logs), -np.inf)
    shares = np.where(
        is_power, [power, power + np.log(misfit), power + noise], [nothing, bound, nothing]
    )
    return np.where(np.isinf(errors).any(axis=1), np.nan, shares)


def _select(panels: Panels, where: Flags) -> Panels:
    return Panels._make(part[where] for part in panels)


def _join(lists: list[Panels]) -> Panels:
    return Panels._make(map(np.concatenate, zip(*lists, strict=True)))
