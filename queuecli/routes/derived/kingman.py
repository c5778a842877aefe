"""The transform of the delay under service in random order (Kingman 1962).

In mean service times, it is the average of

    V(x) (g(x) - g(s + x)) / s,        V(x) = (1 - rho) x / phi(x),

over the segment from 0 to rho (1 - b(s)), under the complex weight whose hazard rate is
1 / (s - phi(s + x)). That rate has a pole at the segment's end, so the weight ends in a power.
"""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebval, chebvander

from queuecli.laws.support import chance_of_zero
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.hazard_rule import HazardRule
from queuecli.numerics.tiles import Tiles
from queuecli.numerics.values import Values
from queuecli.routes.derived.transforms import ROUNDING, Transformed, busy_root
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import saddle_point

ROUTE = "kingman"
COST = 200  # the values of the law's transform that one value of this takes, roughly
_MANY_ATOMS = 16  # from here on each value of the law's transform is dear
_GROWTH = 4.0  # from one panel to the next
_WIDEST_FIRST = 1 / 16
_CHECKED_EVERY = 12  # of the points s, on a second set of panels
_POINTS_AT_ONCE = 512
_HIGH = 4.0  # the |s| from which a segment is interpolated
_SEGMENT = chebpts1(14)
_TO_SERIES = np.linalg.inv(chebvander(_SEGMENT, _SEGMENT.size - 1))
_SEGMENT_TOLERANCE = 1e-9


class Kingman:
    """The transform for one queue. It keeps a stand-in for the law's, where that is dear."""

    def __init__(self, queue: Queue) -> None:
        self._queue = queue
        law = queue.law
        # Many atoms limit the digits anyway, and leave too few for the far tail.
        rough = self._rough = law.atoms()[0].size >= _MANY_ATOMS
        self.reaches_left = not rough
        self._rule = HazardRule(order=12 if rough else 16)
        # Every argument of g lies to the right of the saddle.
        self._edge = (saddle_point(queue) or 0.0) if self.reaches_left else 0.0
        # Smooth laws whose tail is not exponential have no transform in closed form.
        dear = rough or not law.decay_rate or (law.decay_rate == math.inf and not law.kinks().size)
        self._tiles = Tiles(self._ratios, 1e-11 if rough else 1e-14) if dear else None

    def __call__(self, s: Complexes) -> Transformed:
        batches = (s[i : i + _POINTS_AT_ONCE] for i in range(0, s.size, _POINTS_AT_ONCE))
        return Transformed._make(map(np.concatenate, zip(*map(self._batch, batches), strict=True)))

    def density_at_zero(self) -> Values:
        """The limit of s times the transform, in which the weight is uniform."""
        queue, zero, rule = self._queue, chance_of_zero(self._queue.law), HazardRule(order=16)
        length = queue.load * (1 - zero)
        first = min(self._knee / length, _WIDEST_FIRST)
        y, jacobian = rule.nodes(np.geomspace([first], 1.0, _panel_count(first) + 2, axis=1))
        x = length * y.ravel().astype(complex)
        g = queue.law.transform(x)
        heights = (queue.slack * x / queue.phi(x, g) * (g.value - zero)).real
        density = heights @ (jacobian * rule.weights).ravel()
        return Values.from_relative(density / queue.law.mean, 1e-12 / (1 - zero), ROUTE)

    def _batch(self, s: Complexes) -> Transformed:
        root = busy_root(self._queue, s)
        end, power = self._queue.load * root.g.complement, 1 / self._queue.phi_slope(root.g)
        averages, noise = self._averages(s, end, power, stretch=1.0)
        few = np.unique(np.r_[0 : s.size : _CHECKED_EVERY, min(1, s.size - 1), s.size - 1])
        again, _ = self._averages(s[few], end[few], power[few], stretch=0.6)
        misfit = np.abs(again / averages[:, few] - 1).max(axis=0)
        nearby = np.interp(np.arange(s.size), few, misfit)
        error = nearby + noise + root.relative_error + ROUNDING
        return Transformed.within(averages[0], averages[1], error)

    def _averages(
        self, s: Complexes, end: Complexes, power: Complexes, stretch: float
    ) -> tuple[Complexes, Floats]:
        """The transform and its complement as two rows, and the error of the stand-in for g."""
        load, slack = self._queue.load, self._queue.slack
        y, jacobian = self._rule.nodes(self._edges(s, end, stretch))
        s, end = s[:, None, None], end[:, None, None]  # the other axes are panel and node
        x = end * y
        complement, remainder, noise = self._forms(x)
        moved_complement, moved_remainder, moved_noise = self._moved_forms(s, end, y)
        gap = np.where(  # s - phi(s + x), in whichever form does not cancel
            np.abs(s + x) < 1, load * (s - moved_remainder) - slack * x, load * moved_complement - x
        )
        weights = self._rule.shares(end * jacobian / gap, power)
        phi = slack * x + load * remainder
        fifo = slack * x / phi
        forms = [
            fifo * (moved_complement - complement) / s,
            load * remainder / phi + fifo * (moved_remainder - remainder) / s,
        ]
        return (forms * weights).sum(axis=(2, 3)), (noise + moved_noise).mean(axis=(1, 2)) / 2

    def _moved_forms(
        self, s: Complexes, end: Complexes, y: Floats
    ) -> tuple[Complexes, Complexes, Floats]:
        """At s + end y. Far up the line, many atoms defeat the tiles but not one segment's fit."""
        z = s + end * y
        complement, noise = np.zeros_like(z), np.full(z.shape, np.inf)
        high = (np.abs(s.ravel()) > _HIGH) & self._rough
        if high.any():
            points = s[high, 0] + end[high, 0] * (_SEGMENT + 1) / 2
            values = self._queue.law.transform(points.ravel()).complement.reshape(points.shape)
            series = _TO_SERIES @ values.T
            complement[high] = chebval(2 * y[high] - 1, series[..., None, None], tensor=False)
            noise[high] = np.abs(series[-2:]).sum(axis=0)[:, None, None] / np.abs(complement[high])
        remainder, rest = z - complement, ~(noise.max(axis=(1, 2)) < _SEGMENT_TOLERANCE)
        if rest.any():
            complement[rest], remainder[rest], noise[rest] = self._forms(z[rest])
        return complement, remainder, noise

    def _forms(self, z: Complexes) -> tuple[Complexes, Complexes, Floats]:
        """1 - g and g - 1 + z, and the stand-in's error, each shaped like z."""
        if self._tiles is None:
            g = self._queue.law.transform(z.ravel())
            return g.complement.reshape(z.shape), g.remainder.reshape(z.shape), np.zeros(z.shape)
        ratios, errors = self._tiles(z.ravel() - self._edge)
        first, second = ratios.T.reshape(2, *z.shape)
        return first * z, second * z * z, errors.reshape(z.shape)

    def _ratios(self, offset: Complexes) -> Complexes:
        """The two forms with their zeros at 0 divided out."""
        z = offset + self._edge
        g = self._queue.law.transform(z)
        return np.column_stack([g.complement / z, g.remainder / z / z])

    def _edges(self, s: Complexes, end: Complexes, stretch: float) -> Floats:
        """The panels' upper ends, as shares of each segment."""
        first = np.minimum(np.abs(s) * _WIDEST_FIRST, self._knee) / np.abs(end)
        first = stretch * np.where((first > 0) & (first < _WIDEST_FIRST), first, _WIDEST_FIRST)
        # Near the branch point a second root of Kendall's equation closes in on the end.
        closing = stretch / _GROWTH ** np.arange(1, 4 if s.real.min() < 0 else 2)
        growing = np.geomspace(first, 1 - closing[0], _panel_count(first.min()) + 1, axis=1)
        return np.hstack([growing, np.tile([*(1 - closing[1:]), 1.0], (s.size, 1))])

    @cached_property
    def _knee(self) -> float:
        """The x below which V hardly differs from 1, or too few x lie for that to matter."""
        queue = self._queue
        x = (queue.slack / _GROWTH ** np.arange(24)).astype(complex)
        g = queue.law.transform(x)
        departure = (queue.load * g.remainder / queue.phi(x, g) * x).real
        return float(x[np.argmax(departure < 1e-3 * queue.slack)].real)


def _panel_count(first: float) -> int:
    return math.ceil(-math.log(first) / math.log(_GROWTH))
