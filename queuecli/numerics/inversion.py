"""A ccdf, cdf or density from its law's transform on the right half-plane, by Euler summation.

This is the method of Abate and Whitt (1992), with three additions. The line of a cdf or density
goes through the saddle, so that a left tail keeps its relative digits. The step follows from
Chernoff's bound on the aliases. The number of terms doubles until the sum has settled.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Complexes, Flags, Floats, Integers
from queuecli.numerics.euler import euler_sum
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values

# What underflow can leave wrong in a transform: many units in the last place of a subnormal.
UNDERFLOW = 2.0**-1064

_FEWEST_TERMS = 16  # half-periods summed in full
_AVERAGED = 24
# The abscissa times t. Rounding grows by its exponential, and aliasing falls by that of 8 times it.
_DAMPING, _STRIDE = 4.0, 4
_DAMPINGS = np.concatenate([[1.0, 2.0], _DAMPING * 1.3 ** np.arange(28)])
_SLACK = 1.0  # the line may lie where the integrand is this many e-folds above its saddle
_ALIASING = 36.0  # in e-folds
_SMALLEST = 1e-280  # the least value of a transform that leaves room for those beside it
_ROUNDING = 8 * EPS
_NODES_AT_ONCE = 2**15


class Transformed(NamedTuple):
    value: Complexes  # E exp(-s X)
    complement: Complexes  # one minus that
    error: Floats  # what both have beyond their own rounding


# From rows of points that share a real part, the first of each row being real.
TransformAt = Callable[[Complexes], Transformed]


def in_rows(flat: TransformAt) -> TransformAt:
    """For a transform that takes a flat array of points."""
    return lambda s: Transformed._make(part.reshape(s.shape) for part in flat(s.ravel()))


class Inverse(NamedTuple):
    """The value and its absolute errors, all over exp(log_unit)."""

    log_unit: Floats
    value: Floats
    truncation: Floats
    noise: Floats
    terms: Floats  # the half-periods that were summed in full

    def with_error(self, error: Floats, route: str) -> Values:
        scaled = Values.from_absolute(self.value, error, route)
        logs = self.log_unit + scaled.log_value
        return Values.from_log(np.where(np.isinf(logs), np.nan, logs), scaled.relative_error, route)


class _Lines(NamedTuple):
    damping: Floats
    stride: Integers
    by_complement: Flags


def invert(
    transform: TransformAt, quantity: Quantity, t: Floats, fewest: Floats, most: int
) -> Inverse:
    """The quantity at each time, from at least `fewest` and at most `most` half-periods."""
    lines = _lines(transform, quantity, t)
    doublings = np.ceil(2 * np.log2(np.clip(fewest, _FEWEST_TERMS, most) / _FEWEST_TERMS)) / 2
    counts = np.round(_FEWEST_TERMS * 2**doublings).astype(np.intp)
    found = Inverse(*np.zeros((len(Inverse._fields), t.size)))
    pending = np.arange(t.size)
    while pending.size:
        count, stride = int(counts[pending[0]]), int(lines.stride[pending[0]])
        alike = pending[(counts[pending] == count) & (lines.stride[pending] == stride)]
        rows = alike[: max(_NODES_AT_ONCE // (count * stride), 1)]
        part = _sum(transform, quantity, t[rows], _Lines(*(a[rows] for a in lines)), count)
        for whole, new in zip(found, part, strict=True):
            whole[rows] = new
        unsettled = (part.truncation > part.noise) & (count < most)
        counts[rows] = min(2 * count, most)
        pending = np.setdiff1d(pending, rows[~unsettled], assume_unique=True)
    return found


def _lines(transform: TransformAt, quantity: Quantity, t: Floats) -> _Lines:
    if quantity is Quantity.CCDF:  # its aliases are no larger than itself
        return _Lines(np.full(t.size, _DAMPING), np.full(t.size, _STRIDE), np.ones(t.size, bool))
    on_axis = transform((_DAMPINGS / t[:, None]).astype(complex).reshape(-1, 1))
    values, errors = (part.real.reshape(t.size, -1) for part in (on_axis.value, on_axis.error))
    # Each height is the logarithm of a Chernoff bound on the cdf.
    heights = np.where(values > _SMALLEST, _DAMPINGS + np.log(values + errors / _ROUNDING), np.inf)
    allowed = np.where(_DAMPINGS >= _DAMPING, heights, np.inf)
    best = np.argmax(allowed <= allowed.min(axis=1, keepdims=True) + _SLACK, axis=1)
    best = np.maximum(best, np.searchsorted(_DAMPINGS, _DAMPING))
    rows, damping = np.arange(t.size), _DAMPINGS[best]
    height = np.minimum(heights[rows, best], damping)
    # A bound taken further left must show that the first alias is negligible.
    gaps = damping[:, None] - np.append(0.0, _DAMPINGS)
    rises = np.column_stack([np.zeros(t.size), heights]) - height[:, None]
    strides = np.where(gaps > 0, (_ALIASING + rises) / (2 * gaps), np.inf).min(axis=1)
    stride = np.ceil(np.maximum(strides, 1)).astype(np.intp)
    return _Lines(damping, stride, (quantity is Quantity.PDF) & (values[rows, best] > 0.5))


def _sum(
    transform: TransformAt, quantity: Quantity, t: Floats, lines: _Lines, count: int
) -> Inverse:
    stride = int(lines.stride[0])
    steps = np.arange((count + _AVERAGED) * stride)
    st = lines.damping[:, None] + 1j * math.pi / stride * steps
    at = transform((st / t[:, None]).astype(complex))
    values = np.where(lines.by_complement[:, None], at.complement, at.value)
    unit = np.maximum(np.abs(values[:, :1]), SMALLEST_NORMAL)
    # A constant inverts to nothing at t > 0, so a density may come from minus the complement.
    weights = (
        np.where(lines.by_complement[:, None], -1.0, 1.0) if quantity is Quantity.PDF else 1 / st
    )
    turns = np.exp(1j * math.pi / stride * (steps % (2 * stride)))
    terms = values / unit * weights * turns
    real, imaginary = euler_sum(terms, _AVERAGED, stride), euler_sum(terms.imag, _AVERAGED, stride)
    # Terms that do not alternate, as near a narrow peak, go on for about as long again.
    truncation = (4 + count / 2) * np.hypot(real.spread, imaginary.spread)
    inherited = euler_sum((at.error + UNDERFLOW) / unit * np.abs(weights), _AVERAGED, stride)
    # A transform as small as exp(-damping) has that many roundings in it.
    rounding = (_ROUNDING + 4 * EPS * (lines.damping - _DAMPING)) * real.magnitude
    # A rounded phase acts as a rounded time, which tells where the inverse is steep.
    slopes = st * terms
    together = np.abs(euler_sum(slopes, _AVERAGED, stride).total)
    at_random = np.linalg.norm(slopes[:, : count * stride], axis=1) * (count > _FEWEST_TERMS)
    rounding += EPS * (2 * together + 4 * at_random)
    if quantity is Quantity.CCDF:
        aliasing = math.exp(-2 * _DAMPING * _STRIDE) * np.abs(real.total)
    else:
        aliasing = math.exp(-_ALIASING) * stride * lines.damping ** (quantity is Quantity.PDF)
    log_unit = lines.damping + np.log(unit[:, 0] / stride) - (quantity is Quantity.PDF) * np.log(t)
    noise = rounding + inherited.total + aliasing
    return Inverse(log_unit, real.total, truncation, noise, np.full(t.size, float(count)))
