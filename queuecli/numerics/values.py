"""The working form of results: flat arrays of nonnegative numbers with their relative errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Flags, Floats, Integers

CLOSED_FORM = "closed-form"  # the route of a value that needs none


@dataclass(frozen=True)
class Values:
    """Nonnegative values, their logarithms, their relative errors and the route of each.

    The logarithm outlives underflow. A relative error of 1 says that only an upper bound is
    known, and an infinite one that nothing is. The constructors turn NaN into the latter.
    """

    value: Floats
    log_value: Floats
    relative_error: Floats
    route: NDArray[np.object_]

    @staticmethod
    def from_log(log_value: ArrayLike, relative_error: ArrayLike, route: str) -> "Values":
        """From logarithms; -inf is an exact zero. Their own rounding is added to the error."""
        logs = np.array(log_value, dtype=float, ndmin=1)
        with np.errstate(all="ignore"):
            error = np.where(np.isinf(logs), 0.0, relative_error + EPS * (1 + np.abs(logs)))
            return Values._sound(np.exp(logs), logs, error, route)

    @staticmethod
    def from_absolute(value: ArrayLike, error: ArrayLike, route: str) -> "Values":
        """From values with absolute errors. One lost in its error becomes an upper bound."""
        values = np.array(value, dtype=float, ndmin=1)
        errors = np.asarray(error, dtype=float)
        with np.errstate(all="ignore"):
            lost = values < errors
            values = np.where(lost, (np.abs(values) + errors) / 2, values)
            relative = np.where(lost, 1.0, np.where(errors == 0, 0.0, errors / values))
            return Values._sound(values, np.log(values), relative, route)

    @staticmethod
    def from_relative(value: ArrayLike, relative_error: ArrayLike, route: str) -> "Values":
        """From values that do not underflow; 0 and inf are taken as exact."""
        values = np.array(value, dtype=float, ndmin=1)
        with np.errstate(all="ignore"):
            logs = np.log(values)
        return Values._sound(values, logs, np.where(np.isinf(logs), 0.0, relative_error), route)

    @staticmethod
    def exact(value: ArrayLike) -> "Values":
        return Values.from_relative(value, 0.0, CLOSED_FORM)

    @staticmethod
    def unknown(size: int) -> "Values":
        """What a route answers where it has nothing to say."""
        return Values(np.ones(size), np.zeros(size), np.full(size, np.inf), _names("none", size))

    @staticmethod
    def concatenate(parts: Sequence["Values"]) -> "Values":
        if len(parts) <= 1:
            return parts[0] if parts else Values.unknown(0)
        return Values(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))

    @staticmethod
    def _sound(value: Floats, log_value: Floats, error: Floats, route: str) -> "Values":
        failed = np.isnan(log_value) | np.isnan(error)
        if failed.any():
            value, log_value = np.where(failed, 1.0, value), np.where(failed, 0.0, log_value)
            error = np.where(failed, np.inf, error)
        return Values(value, log_value, error, _names(route, value.size))

    @property
    def error(self) -> Floats:
        """The absolute error."""
        with np.errstate(all="ignore"):
            error = self.value * self.relative_error
        return np.where(np.isnan(error), self.relative_error, error)

    def __getitem__(self, where: Flags | Integers | slice) -> "Values":
        return Values(*(part[where] for part in vars(self).values()))

    def replaced(self, where: Flags | Integers, others: "Values") -> "Values":
        """A copy with `others` at the points `where`."""
        parts = [part.copy() for part in vars(self).values()]
        for part, other in zip(parts, vars(others).values(), strict=True):
            part[where] = other
        return Values(*parts)

    def improved(self, where: Integers, others: "Values") -> "Values":
        """A copy that takes `others` at the points `where`, if they are known more closely."""
        old, new = self.relative_error[where], others.relative_error
        # Of two upper bounds, the lower says more.
        with np.errstate(all="ignore"):
            tighter = others.log_value + np.log(new) < self.log_value[where] + np.log(old)
        better = np.where((old >= 1) & (new >= 1), tighter, new < old)
        return self.replaced(where[better], others[better])

    def widened(self, relative_error: ArrayLike) -> "Values":
        """The same values with more error; exact zeros and infinities stay exact."""
        extra = np.where(np.isinf(self.log_value), 0.0, relative_error)
        return Values(self.value, self.log_value, self.relative_error + extra, self.route)

    def times(self, factor: float | Floats) -> "Values":
        """The values times a positive factor."""
        with np.errstate(all="ignore"):
            logs = self.log_value + np.log(factor)
            in_range = (self.value >= SMALLEST_NORMAL) & np.isfinite(self.value)
            value = np.where(in_range, self.value * factor, np.exp(logs))
        return Values(value, logs, self.relative_error, self.route).widened(EPS)

    def plus(self, others: "Values") -> "Values":
        """The sum, under this one's route."""
        with np.errstate(all="ignore"):
            logs = np.logaddexp(self.log_value, others.log_value)
            error = sum(
                np.where(part.relative_error == np.inf, np.inf, 0.0)
                + np.nan_to_num(part.relative_error * np.exp(part.log_value - logs))
                for part in (self, others)
            )
        return Values(self.value + others.value, logs, np.asarray(error), self.route).widened(EPS)

    def complement(self) -> "Values":
        """One minus each value, with the digits that the subtraction loses counted as error."""
        rest = Values.from_absolute(1 - self.value, self.error, "")
        with np.errstate(all="ignore"):
            logs = np.where(
                (self.value < 0.5) & (rest.relative_error < 1),
                np.log1p(-self.value),
                rest.log_value,
            )
        rounding = np.where(self.log_value == -np.inf, 0.0, EPS)
        return Values(rest.value, logs, rest.relative_error, self.route).widened(rounding)


def _names(route: str, size: int) -> NDArray[np.object_]:
    names = np.empty(size, dtype=object)
    names.fill(route)
    return names
