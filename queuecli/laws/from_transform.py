"""A law that is known only by its Laplace transform."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from queuecli.errors import InputError, UndefinedError
from queuecli.laws.by_quadrature import from_value
from queuecli.laws.checks import numbers, positive
from queuecli.laws.law import Law, Transform
from queuecli.numerics.arrays import EPS, Complexes, Flags, Floats
from queuecli.numerics.inversion import TransformAt, Transformed, in_rows, invert
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.series import MomentSeries
from queuecli.numerics.values import Values

_ROUNDING = 2 * EPS
# Differences over five points to the right: the slope, and a fourth one that leaves only noise.
_OFFSETS = np.arange(5.0)
_SLOPE = np.array([-25.0, 48.0, -36.0, 16.0, -3.0]) / 12
_NOISE = np.array([1.0, -4.0, 6.0, -4.0, 1.0]) / 4
_STEP = 1e-4
_LADDER = 10.0 ** -np.arange(0.0, 13.0)  # where the mean is checked against the transform
_MOST_TERMS = 512
_EARLIEST = 1e-300  # stands in for x = 0, in means


class FromTransform(Law):
    """The law with E exp(-s S) = transform(s), for complex s with Re s > 0.

    `transform` takes an array or one number. `moments` are E[S], E[S^2], ..., as many as are known
    (`inf` ends them). The queue's own moments need them, and they win back the digits that
    1 - transform(s) loses near s = 0.
    """

    name = "transform"

    def __init__(
        self,
        *,
        transform: Callable[[Any], Any],
        mean: float,
        moments: Sequence[float] | None = None,
    ) -> None:
        if not callable(transform):
            raise InputError(f"transform must be a function, not {transform!r}", key="transform")
        self._function, self.mean = transform, positive("mean", mean)
        self._moments = [1.0] if moments is None else _unit_moments(moments, self.mean)
        known = [moment for moment in self._moments[1:] if moment < math.inf]
        # The last moment is kept back, since it bounds what the series leaves out.
        self._series = MomentSeries(known[:-1]) if len(known) > 1 else None
        self._last_order = len(known) + 1
        self._last_term = self._moments[len(known)] / math.factorial(self._last_order)
        self._check_mean()

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean}

    def describe(self) -> str:
        return f"a law given by its transform (mean {self.mean:.10g})"

    def unit_moment(self, order: int) -> float:
        if order <= len(self._moments):
            return self._moments[order - 1] if order else 1.0
        if self._moments[-1] == math.inf:
            return math.inf
        raise UndefinedError(
            f"this needs E[S^{order}], which a transform does not tell; give it in `moments`"
        )

    def transform(self, z: Complexes) -> Transform:
        step = _slope_step(z)
        around = self._values(z[:, None] + step[:, None] * _OFFSETS)
        forms = np.array(from_value(z, around[:, 0], around @ _SLOPE / step))
        near = self._by_series(z) | (z == 0)
        x = z[near]
        remainder, slope = (
            (self._series.remainder(x), self._series.remainder_slope(x))
            if self._series
            else (0 * x, 0 * x)
        )
        forms[:, near] = 1 - x + remainder, x - remainder, remainder, slope - 1, slope
        return Transform(*forms)

    def transform_error(self, z: Complexes) -> Floats:
        """The function's noise as measured, which the subtractions from 1 carry over in full."""
        value, noise = self._measured(z)
        impossible = np.maximum(np.abs(1 - value) - np.abs(z), 0.0)
        return np.where(self._by_series(z), self._series_error(z), noise + impossible)

    def slope_error(self, z: Complexes) -> Floats:
        error: Floats = self.transform_error(z) * np.abs(_SLOPE).sum() / _slope_step(z)
        return error

    def _measured(self, z: Complexes) -> tuple[Complexes, Floats]:
        """The function's values and their noise."""
        around = self._values(z[:, None] + _STEP * np.minimum(np.abs(z), 1.0)[:, None] * _OFFSETS)
        return around[:, 0], np.abs(around @ _NOISE) + _ROUNDING * np.abs(around[:, 0])

    def _series_error(self, z: Complexes) -> Floats:
        with np.errstate(over="ignore"):
            error: Floats = self._last_term * np.abs(z) ** self._last_order
            return error

    def _by_series(self, z: Complexes) -> Flags:
        return (self._series_error(z) < _ROUNDING) & (np.abs(z) < 1) & (self._series is not None)

    def _values(self, z: Complexes) -> Complexes:
        with np.errstate(all="ignore"):
            s = z.ravel() / self.mean
            try:
                values = np.asarray(self._function(s), dtype=complex).reshape(s.shape)
            except (TypeError, ValueError):  # it takes one number at a time
                values = np.array([self._one_value(point) for point in s.tolist()], dtype=complex)
        return values.reshape(z.shape)

    def _one_value(self, s: complex) -> complex:
        try:
            return complex(self._function(s))
        except ArithmeticError:
            return complex("nan")
        except TypeError as error:
            raise InputError(
                f"transform must take a complex number and return one ({error}); use numpy or"
                " cmath in it, not math",
                key="transform",
            ) from error

    def _check_mean(self) -> None:
        """1 - (1 - g(z)) / z must fall to 0 with z, from above."""
        measured, noise = self._measured(_LADDER + 0j)
        values = measured.real
        if not 0 < values[0] < values[1] < 1 or not abs(1 - values[3]) < 0.5:
            raise InputError(
                "transform must be E exp(-s S), which falls from 1 at s = 0, and `mean` must be"
                f" E[S]; it gives {values[3]:.6g} at s = {_LADDER[3] / self.mean:g}",
                key="transform",
            )
        shortfall = 1 - (1 - values) / _LADDER
        noise = np.maximum.accumulate(noise) / _LADDER
        clear = shortfall[np.logical_and.accumulate(noise < 1e-3 * np.abs(shortfall))]
        if clear.size > 1 and (clear[-1] < 0 or clear[-1] > 0.995 * clear[-2]):
            raise InputError(
                f"mean is {self.mean:.10g}, but the transform's slope at 0 makes it about"
                f" {self.mean * (1 - clear[-1]):.6g}; correct one of them",
                key="mean",
            )

    def logccdf(self, x: Floats) -> Floats:
        """By inversion, so to about 1e-13 absolute; in a tail below that, an upper bound."""
        logs = np.minimum(self._inverse(self._of_law, Quantity.CCDF, x).log_value, 0.0)
        return np.where(np.isinf(x), -np.inf, logs.reshape(np.shape(x)))

    def cdf(self, x: Floats) -> Floats:
        values = np.minimum(self._inverse(self._of_law, Quantity.CDF, x).value, 1.0)
        return np.where(x > 0, values.reshape(np.shape(x)), 0.0)

    def pdf(self, x: Floats) -> Floats:
        return self._inverse(self._of_law, Quantity.PDF, x).value.reshape(np.shape(x)) / self.mean

    def area(self, start: Floats, width: Floats) -> Values:
        """The integral of the ccdf over `width` from `start`, with the error of its inversion."""
        ends = np.concatenate([start, start + width])
        tails = self._inverse(self._of_excess, Quantity.CCDF, ends)
        route, limits = tails.route[0], (ends == 0) | np.isinf(ends)
        tails = tails.replaced(limits, Values.exact(ends[limits] == 0))
        value, error = tails.value.reshape(2, -1), tails.error.reshape(2, -1)
        area = Values.from_absolute(value[0] - value[1], error.sum(axis=0), route)
        return area.times(self.mean)

    def _inverse(self, transformed: TransformAt, quantity: Quantity, x: Floats) -> Values:
        with np.errstate(all="ignore"):
            t = np.clip(np.ravel(x) / self.mean, _EARLIEST, 1 / _EARLIEST)
            found = invert(in_rows(transformed), quantity, t, np.zeros(t.size), _MOST_TERMS)
            return found.with_error(found.noise + found.truncation, "general-euler")

    def _of_law(self, z: Complexes) -> Transformed:
        g = self.transform(z)
        return Transformed(g.value, g.complement, self.transform_error(z))

    def _of_excess(self, z: Complexes) -> Transformed:
        g = self.transform(z)
        return Transformed(g.complement / z, g.remainder / z, self.transform_error(z) / np.abs(z))


def _slope_step(z: Complexes) -> Floats:
    size: Floats = np.abs(z)
    return _STEP * np.maximum(np.clip(size, _STEP, 1.0), _STEP * size)


def _unit_moments(moments: Sequence[float], mean: float) -> list[float]:
    listed = list(moments) if isinstance(moments, Sequence | np.ndarray) else moments
    diverges = isinstance(listed, list) and math.inf in listed
    raw = numbers("moments", listed[: listed.index(math.inf)] if diverges else listed)
    if not math.isclose(raw[0], mean, rel_tol=1e-12):
        raise InputError(
            f"moments are E[S], E[S^2], ..., so the first must be the mean of {mean:.10g}, not"
            f" {raw[0]:.10g}",
            key="moments",
        )
    unit = np.append(1.0, raw[1:] / mean ** np.arange(2.0, raw.size + 1))
    if (unit[1:] < unit[:-1] * (1 - 1e-12)).any():
        raise InputError(
            "no law has these moments; give raw ones, such as E[S^2] rather than the variance",
            key="moments",
        )
    return [*unit.tolist(), *[math.inf] * diverges]
