"""A variable's curves from its transform, to an absolute error of about 1e-13.

Moving the line left, towards the transform's singularity, makes that error fall with the tail.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Complexes, Flags, Floats
from queuecli.numerics.filtered_series import (
    ALIASING,
    DAMPING,
    FEWEST_NODES,
    PERIOD,
    filtered_sum,
    frequencies,
)
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.derived.transforms import Transformed, Transformer
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import saddle_point

_WORTH_SHIFTING = 3.0  # the exponent of the tail's decay over an octave's longest time
# The inverse a period on, over the transform's value at 1/period divided by the period.
_ALIAS_MARGIN = {Quantity.CCDF: 4.0, Quantity.CDF: 4.0, Quantity.PDF: 32.0}
_SEEN_SHARE = 0.6  # of the highest frequency: the filter's own error estimate sees up to here
_EXCUSED = 8.0
_SCAN = np.arange(1024) / 8


class Subject(NamedTuple):
    """A variable without an atom at 0, as far as inversion needs to know it."""

    queue: Queue
    transform: Transformer
    route: str
    # True if atoms of the service time make jumps in the ccdf, false if only kinks.
    jumps: bool
    # For one octave: the nodes to spend on the goal, and on coming within `_EXCUSED` of it.
    usual_nodes: int
    most_nodes: int


class Revivals(NamedTuple):
    """Frequencies at which a nearly constant service time makes the curves ripple."""

    frequency: Floats
    height: Floats
    fading: Floats  # the rate at which each ripple dies out, beyond that of the tail itself


def abscissa(shift: float, longest: float) -> float:
    """The line for times up to `longest`. It keeps off s = 0, where the formulas are 0/0."""
    line = shift + DAMPING / longest
    return line if abs(line * longest) > 0.25 else 0.25 / longest


def declines(shift: float, quantity: Quantity, longest: float) -> bool:
    """A shifted line serves only the tail; the cdf's transform has a pole at 0 besides."""
    return shift < 0 and (quantity is Quantity.CDF or -shift * longest < _WORTH_SHIFTING)


def undamped(total: Floats, error: Floats, exponent: Floats, route: str) -> Values:
    """`total`, with its absolute error, times exp(exponent)."""
    damped = Values.from_absolute(total, np.where(error > 0, error, np.inf), route)
    spread = damped.relative_error + 4 * EPS * np.abs(exponent)
    known = np.isfinite(damped.log_value)
    return Values.from_log(np.where(known, damped.log_value + exponent, np.nan), spread, route)


class Inversion:
    """Curves for times above 0. Each octave of times keeps its values of the transform."""

    def __init__(self, subject: Subject, shift: float, goal: float) -> None:
        self._subject, self._shift, self._goal = subject, shift, goal
        self._samples: dict[float, Transformed] = {}

    def __call__(self, quantity: Quantity, t: Floats) -> Values:
        mean = self._subject.queue.law.mean
        times = t / mean
        octaves = 2.0 ** np.ceil(np.log2(times))
        values = Values.unknown(t.size)
        for longest in np.unique(octaves).tolist():
            if 1e-300 < longest < 1e300 and not declines(self._shift, quantity, longest):
                within = octaves == longest
                values = values.replaced(within, self._octave(quantity, times[within], longest))
        return values.times(1 / mean) if quantity is Quantity.PDF else values

    def _octave(self, quantity: Quantity, times: Floats, longest: float) -> Values:
        """Double the nodes for the times at which truncation is the largest error."""
        best, pending, count = Values.unknown(times.size), np.arange(times.size), FEWEST_NODES
        while pending.size and count <= self._subject.most_nodes:
            found, improvable = self._sum(quantity, times[pending], longest, count)
            # The longer sum knows better, even where it admits to more error.
            best = best.replaced(pending, found)
            pending, count = pending[improvable], 2 * count
        return best

    def _sum(
        self, quantity: Quantity, times: Floats, longest: float, count: int
    ) -> tuple[Values, Flags]:
        line, omega = abscissa(self._shift, longest), frequencies(count) / longest
        # The first point measures the aliases; the others are the series' nodes.
        s = np.append(self._shift + 1 / (PERIOD * longest), line + 1j * omega)
        terms, errors = _terms(quantity, s, self._sampled(longest, s), longest)
        total, truncation, rounding = filtered_sum(terms[1:], errors[1:], times / longest)
        alias = _ALIAS_MARGIN[quantity] * ALIASING * abs(terms[0]) / PERIOD
        floor = rounding + alias * np.exp((self._shift - line) * times)
        steepness = 1 + np.abs(np.log(np.abs(total)) + line * times)
        ripples = self._ripples(quantity, times, steepness, _SEEN_SHARE * omega[-1])
        truncation = truncation + ripples * np.abs(total)
        goal = self._goal * (1.0 if 2 * count <= self._subject.usual_nodes else _EXCUSED)
        improvable = truncation > np.maximum(floor, goal * np.abs(total))
        return undamped(total, truncation + floor, line * times, self._subject.route), improvable

    def _sampled(self, longest: float, s: Complexes) -> Transformed:
        subject, known = self._subject, self._samples.get(longest)
        if known is None:
            known = subject.transform(s)
        elif known.value.size < s.size:
            more = subject.transform(s[known.value.size :])
            known = Transformed._make(map(np.append, known, more))
        self._samples[longest] = known
        return Transformed._make(part[: s.size] for part in known)

    def _ripples(self, quantity: Quantity, times: Floats, steepness: Floats, seen: float) -> Floats:
        """The relative size of the ripples that are too fast for the series to notice.

        A ripple is a copy of the curve's slope or curvature, modulated by its frequency.
        """
        frequency, height, fading = _revivals(self._subject.queue)
        order = 2 - self._subject.jumps - (quantity is Quantity.PDF)
        hidden, t = frequency > seen, times[:, None]
        sizes = np.minimum(steepness[:, None] / (t * frequency[hidden]), 1.0) ** order
        ripples: Floats = (4 * height[hidden] * np.exp(-t * fading[hidden]) * sizes).max(
            axis=1, initial=0.0
        )
        return ripples


def _terms(
    quantity: Quantity, s: Complexes, sample: Transformed, longest: float
) -> tuple[Complexes, Floats]:
    """The curve's transform over the octave's longest time, and its absolute errors."""
    scaled = s * longest
    value_error = sample.value_error + SMALLEST_NORMAL  # at a short time the value may underflow
    if quantity is Quantity.CCDF:
        return sample.complement / scaled, sample.complement_error / np.abs(scaled)
    if quantity is Quantity.CDF:
        return sample.value / scaled, value_error / np.abs(scaled)
    # A constant inverts to nothing, so the smaller form serves.
    if abs(sample.complement[-1]) < abs(sample.value[1]):
        return -sample.complement / longest, sample.complement_error / longest
    return sample.value / longest, value_error / longest


@lru_cache(maxsize=4)
def _revivals(queue: Queue) -> Revivals:
    """The peaks of g up the line through the saddle, and that of the law's lattice."""
    g = queue.law.transform((saddle_point(queue) or 0.0) + 1j * np.maximum(_SCAN, EPS)).value
    peaks = 1 + np.flatnonzero((g.real[1:-1] > g.real[:-2]) & (g.real[1:-1] >= g.real[2:]))
    frequency, height = _SCAN[peaks], np.abs(g[peaks]) / g[0].real
    if span := Roughness(queue.law).span:
        frequency = np.append(frequency, 2 * math.pi * queue.law.mean / span)
        height = np.append(height, 1.0)
    return Revivals(frequency, height, queue.load * g[0].real * np.maximum(1 - height, 0.0))
