"""The transform of a Weibull law of mean 1, by the trapezoid rule along a ray in x.

With x in units of the scale, the integrand falls like exp(-x^shape - z * scale * x). Each point
takes the ray along which that sum grows fastest. Near a shape of 1 no ray serves all the way to
infinity, but one does until the integrand is negligible.
"""

import math
from functools import cached_property

import numpy as np

from queuecli.laws.by_quadrature import from_value, in_groups, near_zero, squeezed_line
from queuecli.laws.cut import Jump
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Flags, Floats, Integers
from queuecli.numerics.complex_functions import exp
from queuecli.numerics.gauss import gauss_rule
from queuecli.numerics.sinc import log_sinc

_NEGLIGIBLE = 42.0  # in e-folds
_NEAR = 0.25  # points with |z| * scale below this share their rays
_RAYS = 9
_NEAR_TURN = 1.1  # the most that x^shape may turn there, since the density alone must decay
_NEAR_STEP, _FAR_STEP = 0.08, 0.1
_PEAKED = 5.0
_PEAKED_PACE = 10.0  # its rays can hardly turn, so its nodes must resolve an oscillation
# Kinds of points far from 0. A deep one moves a peaked law's mass to well below x = 1, where the
# integrand still oscillates, so its nodes stay even for longer and then spread more slowly.
_FAR, _DEEP = -1, -2
_DEEP_DEVIATIONS, _DEEP_PACE = 18.0, 0.02
_FALL_WITH_HEIGHT = 1.3  # of log |g| with Im z / shape; a little less than its limit of pi / 2
_EXTENSION = 0.15  # shared rays are lengthened in such steps of log x^shape
_BISECTIONS = 7
_JUMP_NODES = 40


class WeibullTransform:
    def __init__(self, shape: float) -> None:
        self._shape = shape
        self._scale = 1 / math.gamma(1 + 1 / shape)
        # How far the exponent must grow, given the powers of x that stand beside the exponential.
        self._level = _NEGLIGIBLE + 7 / shape + 3 * shape
        self._near_turns = np.linspace(0, min(math.pi, _NEAR_TURN / shape), _RAYS)
        self._far_turns = np.linspace(0, math.pi if shape < 1 else math.pi / (4 * shape), _RAYS)
        self._rules: dict[int, tuple[Complexes, Complexes]] = {}

    def __call__(self, z: Complexes) -> Transform:
        return in_groups(z, self._near_ray, self._evaluate)

    def _near_ray(self, z: Complexes) -> Integers:
        """The ray of a point near 0 and its extension, in one number; else _FAR or _DEEP."""
        near = np.abs(z) * self._scale < _NEAR
        rays = np.full(z.size, _FAR, dtype=np.intp)
        if self._shape > _PEAKED:
            rays[(z.real * self._scale > self._shape / 2) & ~self._can_turn_fully(z)] = _DEEP
        if near.any():
            ray, log_end = self._steepest(z[near], self._near_turns, self._level)
            beyond = self._shape * log_end - self._density_end(self._near_turns[ray])
            rays[near] = ray + _RAYS * np.ceil(np.maximum(beyond / _EXTENSION - 0.2, 0))
        return rays

    def _evaluate(self, z: Complexes, ray: int) -> Transform:
        if ray < 0:
            return self._far(z, deep=ray == _DEEP)
        if ray not in self._rules:
            self._rules[ray] = self._near_rule(*divmod(ray, _RAYS))
        return near_zero(z, *self._rules[ray])

    def _steepest(self, z: Complexes, turns: Floats, level: float) -> tuple[Integers, Floats]:
        """The ray on which the exponent first reaches the level, and the log x where it does."""
        power = np.cos(self._shape * turns)
        linear = ((z * self._scale)[:, None] * np.exp(-1j * turns)).real
        unit = 1 / max(self._shape, 1.0)
        log_level, log_size = math.log(level), np.log(np.abs(z) * self._scale)
        low = np.minimum(log_level / self._shape, log_level - log_size) - unit
        step = np.full(z.size, 0.5 * unit)

        def exponents(logs: Floats) -> Floats:
            x = logs[:, None]
            real_parts: Floats = np.exp(self._shape * x) * power + np.exp(x) * linear
            return real_parts

        # The best exponent over all rays only grows, so stride past the level and then bisect.
        for _ in range(60):
            short = exponents(low + step).max(axis=1) < level
            if not short.any():
                break
            low, step = low + step * short, np.where(short, 1.5 * step, step)
        for _ in range(_BISECTIONS):
            step /= 2
            low += step * (exponents(low + step).max(axis=1) < level)
        return exponents(low + step).argmax(axis=1), low + step

    def _line(self, step: float, *, deep: bool = False) -> tuple[Floats, Floats]:
        """Nodes in log x that end at 0, and their weights."""
        shape = self._shape
        unit, slow = 1 / max(shape, 1.0), min(shape, 1.0)
        # Nodes spread out only where both terms of the exponent are small.
        start = -(math.log(self._level) + 1) / slow - 1 - _NEGLIGIBLE * (1 - unit) ** 2
        # A large z moves the mass of a peaked law far below the end, so its nodes spread slowly.
        pace = 1 + (1 - unit) * ((_PEAKED_PACE if shape > _PEAKED else 1) + 0.3 * math.sqrt(shape))
        if deep:
            start -= _DEEP_DEVIATIONS * math.sqrt(shape)
            pace += _DEEP_PACE * shape
        depth = _NEGLIGIBLE / slow + 3 * shape
        logs, weights = squeezed_line(start / pace, 0.0, step / pace, depth / pace)
        return logs * (unit * pace), weights * (unit * pace)

    def _density_end(self, turn: float | Floats) -> Floats:
        """The log x^shape at which the density alone is negligible."""
        return np.log(self._level / np.cos(self._shape * turn))

    def _near_rule(self, extension: int, ray: int) -> tuple[Complexes, Complexes]:
        logs, weights = self._line(_NEAR_STEP)
        turn = self._near_turns[ray]
        end = (self._density_end(turn) + extension * _EXTENSION) / self._shape
        path = logs + (end - 1j * turn)
        hazard = np.exp(self._shape * path)
        return self._scale * np.exp(path), self._shape * weights * hazard * np.exp(-hazard)

    def _can_turn_fully(self, z: Complexes) -> Flags:
        """Whether the ray on which z x is real will do: it ends before x = 1 and misses nothing.

        What it leaves out comes from near x = 1, and is measured against the transform at Re z.
        """
        scaled = z * self._scale / self._shape
        pull = np.maximum(scaled.real, 1.0)
        fall = self._shape * (pull - 1 - np.log(pull)) + _FALL_WITH_HEIGHT * scaled.imag
        can_turn: Flags = (np.abs(scaled) * self._shape > self._level) & (fall > _NEGLIGIBLE)
        return can_turn

    def _far(self, z: Complexes, *, deep: bool) -> Transform:
        logs, weights = self._line(_FAR_STEP, deep=deep)
        ray, log_end = self._steepest(z, self._far_turns, self._level)
        if self._shape > _PEAKED:  # its level is so high that x^shape alone would choose the ray
            ray, _ = self._steepest(z, self._far_turns, _NEGLIGIBLE)
            _, log_end = self._steepest(z, self._far_turns[ray, None], self._level)
        path_end = log_end - 1j * self._far_turns[ray]
        if self._shape > _PEAKED:
            straight = np.log(self._level / (z * self._scale))
            path_end = np.where(self._can_turn_fully(z), straight, path_end)
        end, end_hazard = self._scale * np.exp(path_end), np.exp(self._shape * path_end)
        x, hazard = np.exp(logs), np.exp(self._shape * logs)
        terms = exp(np.column_stack([end_hazard, z * end]) @ -np.array([hazard, x], dtype=complex))
        masses = self._shape * weights * hazard
        return from_value(
            z, end_hazard * (terms @ masses), -end * end_hazard * (terms @ (masses * x))
        )

    @property
    def cut_length(self) -> float:
        shape = self._shape
        barrier = max(2.0, 1 / shape)
        return float(shape * ((1 - shape) / barrier) ** (1 / shape - 1) / self._scale)

    def jump(self, x: Floats) -> Jump:
        """From Zolotarev's integral for the one-sided stable law, which mixes exponentials to this.

        J is power / pi times the integral of S exp(-S) over angles from 0 to pi, where S rises from
        `barrier`.
        """
        shape = self._shape
        power = shape / (1 - shape)
        barrier = (1 - shape) * (shape / (x * self._scale)) ** power
        angles, rises = self._rise_table
        top = np.exp(np.interp(np.log(np.log1p((_NEGLIGIBLE + 4) / barrier)), rises, angles))
        nodes, weights = gauss_rule(_JUMP_NODES)
        growth = np.expm1(self._log_rise(top[:, None] * nodes))
        excess = barrier[:, None] * growth
        terms = weights * (1 + growth) * np.exp(-excess)
        total = terms.sum(axis=1)
        log_size = np.log(power / math.pi * top * total) + np.log(barrier) - barrier
        elasticity = power * (barrier - 1 + (terms * excess).sum(axis=1) / total)
        vanished = ~np.isfinite(elasticity)
        return Jump(np.where(vanished, -np.inf, log_size), np.where(vanished, 0.0, elasticity))

    def _log_rise(self, angle: Floats) -> Floats:
        """log(S / barrier)."""
        shape = self._shape
        inner = shape * log_sinc(shape * angle) - log_sinc(angle)
        return inner / (1 - shape) + log_sinc((1 - shape) * angle)

    @cached_property
    def _rise_table(self) -> tuple[Floats, Floats]:
        """Angles and their `_log_rise`, both as logarithms. Small angles give a straight line."""
        angles = np.concatenate([[1e-155], math.pi / (1 + np.geomspace(30.0, 1e-3, 48))])
        return np.log(angles), np.log(self._log_rise(angles))
