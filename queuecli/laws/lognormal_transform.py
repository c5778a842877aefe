"""The transform of a lognormal law of mean 1, by the trapezoid rule in u = log(x / median).

The integrand is exp(-(c e^u + u^2 / 2) / variance), with c = z * variance * median. Its saddle is
at u = -W(c), for Lambert's W. On the cut it has a second one, from the other real branch of W.
"""

import math

import numpy as np
from scipy import special

from queuecli.laws.by_quadrature import from_value, in_groups, near_zero
from queuecli.laws.cut import Jump
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats, Integers
from queuecli.numerics.complex_functions import exp
from queuecli.numerics.gauss import gauss_rule
from queuecli.numerics.series import expm1_minus_x
from queuecli.numerics.sinc import log_sinc, log_sinc_slope

_NEGLIGIBLE = 42.0  # in e-folds
_DEVIATIONS = math.sqrt(2 * _NEGLIGIBLE)
# Points with |z| * median below this share one path for each sector of the upper half-plane.
_NEAR = 0.8
_SECTORS = 4
# A path may start this many deviations below the real axis: the density grows twofold there.
_OFFSET = 1.2
# Its slope towards the valley. Above 1 the normal density would grow along it.
_SLOPE = 0.6
_STEP, _STEP_IN_DEVIATIONS = 0.17, 0.56
_JUMP_NODES = 40


class LognormalTransform:
    def __init__(self, variance: float) -> None:
        self._variance = variance
        self._sigma = math.sqrt(variance)
        self._median = math.exp(-variance / 2)
        self._rules: dict[int, tuple[Complexes, Complexes]] = {}
        # The two saddles meet at c = -1/e. This far short of that they differ by about e^2.
        self.cut_length = math.exp(-1 - (3 * variance) ** (2 / 3) / 2) / (variance * self._median)

    def __call__(self, z: Complexes) -> Transform:
        return in_groups(z, self._sector, self._evaluate)

    def _sector(self, z: Complexes) -> Integers:
        """The sector of a point near 0, and -1 for the others."""
        sector = np.minimum(np.angle(z) * _SECTORS / math.pi, _SECTORS - 1).astype(np.intp)
        return np.where(np.abs(z) * self._median < _NEAR, sector, -1)

    def _evaluate(self, z: Complexes, sector: int) -> Transform:
        if sector < 0:
            return self._through_saddle(z)
        if sector not in self._rules:
            self._rules[sector] = self._rule(math.pi * (sector + 0.5) / _SECTORS)
        return near_zero(z, *self._rules[sector])

    def _rule(self, angle: float) -> tuple[Complexes, Complexes]:
        """Nodes and weights for points near 0 at this angle, wide enough for the second moment."""
        reach = _DEVIATIONS * self._sigma / math.sqrt(1 - (_SLOPE * angle / math.pi) ** 2)
        step = float(self._step(self._sigma, angle))
        grid = np.arange(-reach - self._sigma, 2 * self._variance + reach + self._sigma, step)
        u, du = _path(grid, np.array(angle), np.array(self._sigma))
        weights = du * np.exp(-u * u / (2 * self._variance))
        return np.exp(u - self._variance / 2), weights / weights.sum()

    @staticmethod
    def _step(deviation: float | Floats, angle: float | Floats) -> Floats:
        # The normal density oscillates along a sloping path.
        slope = _SLOPE * angle / math.pi
        width = deviation * np.sqrt(1 - slope**2) / (1 + slope**2)
        step: Floats = 1 / np.hypot(1 / _STEP, 1 / (_STEP_IN_DEVIATIONS * width))
        return step

    def _through_saddle(self, z: Complexes) -> Transform:
        """g and g' on a path of each point's own, which keeps their digits however small."""
        c = z * (self._variance * self._median)
        w = special.lambertw(c[:, None], 0)
        deviation = self._sigma / np.sqrt(np.maximum(np.abs(1 + w), 1.0))
        before, after = self._extent(w)
        count = math.ceil(((before + after) / self._step(deviation, np.angle(w))).max())
        step = (before + after) / count
        v, dv = _path(step * np.arange(count + 1) - before, np.angle(w), deviation)
        # A narrow law needs the series; a wide one would only be slowed by it.
        bend = expm1_minus_x(v) if deviation.min() < 0.25 else exp(v) - 1 - v
        terms = dv * exp((w * bend + v * v / 2) / -self._variance)
        peak = np.exp(-w * (1 + w / 2) / self._variance) * step
        peak /= self._sigma * math.sqrt(2 * math.pi)
        value = peak[:, 0] * terms.sum(axis=1)
        slope = -(peak * w)[:, 0] / (self._variance * z) * (terms * (1 + v + bend)).sum(axis=1)
        return from_value(z, value, slope)

    def _extent(self, w: Complexes) -> tuple[Floats, Floats]:
        """How far before and after the saddle the integrand is negligible, among some trials."""
        trials = self._sigma * _DEVIATIONS * 1.25 ** np.arange(-18.0, 10.0)
        deviation = self._sigma / np.sqrt(np.maximum(np.abs(1 + w), 1.0))
        v, _ = _path(np.stack([-trials, trials])[:, None], np.angle(w), deviation)
        fall = (w * (exp(v) - 1 - v) + v * v / 2).real / self._variance - np.maximum(v.real, 0)
        before, after = trials[np.argmax(fall > _NEGLIGIBLE, axis=2)][..., None]
        return before, after

    def jump(self, x: Floats) -> Jump:
        """Along the path of steepest descent from the second saddle, where no terms cancel."""
        saddle = -special.lambertw(-x * (self._variance * self._median), -1).real[:, None]
        strength = saddle / self._variance
        top = np.minimum(
            (_DEVIATIONS + 0.5) * self._sigma / np.sqrt(saddle - 1),
            math.pi * (1 - np.minimum(strength / _NEGLIGIBLE, 0.3)),
        )
        nodes, weights = gauss_rule(_JUMP_NODES)
        height = top * nodes
        stretch = -log_sinc(height)
        # The path is u = saddle + shift + i height, where shift - log(1 + shift/saddle) = stretch.
        shift = stretch * saddle / (saddle - 1)
        for _ in range(6):
            shift -= (shift - np.log1p(shift / saddle) - stretch) / (1 - 1 / (saddle + shift))
        lag = log_sinc_slope(height)  # height * cot(height) - 1
        fall = (saddle + shift) * lag + shift * (1 - saddle - shift / 2) + height * height / 2
        terms = np.exp(fall / self._variance) * weights
        total = terms.sum(axis=1)
        pull = (saddle + shift) * (1 - lag / (saddle + shift - 1))
        peak = strength * (1 - saddle / 2) + np.log(top / (math.pi * self._sigma))
        return Jump(
            log_size=peak[:, 0] + np.log(total / math.sqrt(2 * math.pi)),
            elasticity=(terms * pull).sum(axis=1) / (total * self._variance),
        )


def _path(grid: Floats, angle: Floats, deviation: Floats) -> tuple[Complexes, Complexes]:
    """A path near 0 that sinks to -`angle`, where exp(-c e^u) decays fastest, and its slope."""
    offset = np.minimum(angle, _OFFSET * deviation)
    rate = _SLOPE / np.maximum(math.pi - offset, 1.0)
    sunk = np.tanh(rate * grid)
    drop = angle - offset
    return grid - 1j * (offset + drop * sunk), 1 - 1j * drop * rate * (1 - sunk * sunk)
