"""The time at which a process with no downward jumps first reaches 0, from a random start.

With Psi the process's Laplace exponent and H the transform of the start, that time has the
transform H(z) at s = Psi(z). Inverting in z, by parts once, needs no root of that equation. The
workload gives the time to clear a backlog; the queue at departures gives the number served.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import expm1

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.bromwich import (
    NO_REVIVALS,
    THOROUGH,
    Effort,
    Integrand,
    Revivals,
    Terms,
    bromwich,
)
from queuecli.numerics.values import Values

ROUTE = "first-passage-line"
_ENOUGH = 1e-11
_NEAR_THE_MEAN = 3.0


def power_roundings(
    law: Law, z: Complexes, size: Floats, sensitivity: Floats, slope_scale: Floats | float = 1.0
) -> Floats:
    """The roundings in an exponent built on g(z), and in the factor that goes with it.

    The exponent's parts add up to `size`, and an error in g moves the product `sensitivity` times
    as much. An error in the slope of g counts relative to `slope_scale`.
    """
    error = law.transform_error(z)
    moved = sensitivity * error + law.slope_error(z) / np.minimum(slope_scale, 1.0)
    inherited = np.where(error > 0, moved / EPS, 0.0)
    return law.transform_roundings / 2 * (2 + size) + inherited


class Walk(NamedTuple):
    """The process and its start at some points z, for one time t."""

    psi: Complexes
    psi_slope: Complexes
    log_start: Complexes  # log H
    start_mean: Complexes  # -H' / H, the mean of the tilted start
    exponent: Complexes  # t Psi + log(H / factor), free of cancellation
    roundings: Floats  # of the integrand, by `power_roundings`
    # The part of H that falls up the line for good, and so makes each revival smaller.
    factor: Complexes | float = 1.0


@dataclass(frozen=True, kw_only=True)
class Passage:
    """The passage time's law at one time t. With a `span`, t is a point of its lattice."""

    t: float
    mean: float
    walk: Callable[[Complexes], Walk]
    strip: tuple[float, float]  # where the walk can be evaluated; it starts at 0 for a heavy tail
    span: float = 0.0
    revivals: Revivals = NO_REVIVALS
    effort: Effort = THOROUGH

    def cdf(self) -> Values:
        return self._head() if self.t < self.mean else self._tail().complement()

    def ccdf(self) -> Values:
        return self._rest_of_head() if self.t < self.mean else self._tail()

    def density(self) -> Values:
        """Kendall's identity. On a lattice this is the probability of t, over the span."""

        def integrand(z: Complexes) -> Terms:
            walk = self.walk(z)
            kernel = walk.factor * walk.start_mean / self.t
            return Terms(walk.exponent, kernel, walk.roundings, np.abs(kernel))

        return self._integrate(integrand, self.strip)

    def _head(self) -> Values:
        return self._integrate(lambda z: self._cumulative(z, sign=1), (0.0, self.strip[1]))

    def _rest_of_head(self) -> Values:
        """One minus the cdf, whose goal must shrink with what it leaves."""
        rest = self._head().complement()
        if self.effort is THOROUGH or not self._falls_short(rest):
            return rest
        effort = self.effort._replace(goal=self.effort.goal * rest.value[0])
        return replace(self, effort=effort)._head().complement()

    def _tail(self) -> Values:
        """Left of the pole at 0 the cdf's integral gives minus the ccdf."""
        tail = Values.unknown(1)
        if self.strip[0] < 0:
            tail = self._integrate(lambda z: self._cumulative(z, sign=-1), (self.strip[0], 0.0))
        if self._falls_short(tail):
            tail = tail.improved(np.arange(1), self._tail_without_the_left())
        return tail

    def _tail_without_the_left(self) -> Values:
        """Near the mean one minus the cdf is as close as the ccdf's own integral, and cheaper."""
        if self.t < _NEAR_THE_MEAN * self.mean:
            return self._rest_of_head()
        tail = self._integrate(self._tail_from_the_right, (0.0, self.strip[1]))
        # The cdf's kernel falls faster up the line, so it feels a kinked law's revivals less.
        if self.revivals.heights.size and self._falls_short(tail):
            tail = tail.improved(np.arange(1), self._rest_of_head())
        return tail

    def _falls_short(self, found: Values) -> bool:
        return bool(found.relative_error[0] > max(_ENOUGH, 100 * self.effort.goal))

    def _cumulative(self, z: Complexes, sign: int) -> Terms:
        walk = self.walk(z)
        summing = self._summing(walk.psi)
        first = walk.factor * summing * walk.start_mean / self.t
        second = walk.factor * summing**2 * np.exp(-self.span * walk.psi) * walk.psi_slope / self.t
        # On the real axis the strip ends at Psi's next zero, which is a pole.
        beyond = (z.imag == 0) & (sign * walk.psi.real <= 0)
        size = np.where(beyond, np.inf, np.abs(first) + np.abs(second))
        return Terms(walk.exponent, sign * (first + second), walk.roundings, size)

    def _tail_from_the_right(self, z: Complexes) -> Terms:
        """The ccdf's own transform, which serves a heavy tail but only to an absolute error."""
        walk = self.walk(z)
        kernel = -expm1(walk.log_start) * self._summing(walk.psi) * walk.psi_slope
        return Terms(self.t * walk.psi, kernel, walk.roundings, np.abs(kernel))

    def _summing(self, s: Complexes) -> Complexes:
        """The factor that turns a law's transform into its cdf's."""
        factor: Complexes = -self.span / expm1(-self.span * s) if self.span else 1 / s
        return factor

    def _integrate(self, integrand: Integrand, strip: tuple[float, float]) -> Values:
        return bromwich(
            integrand, strip, ROUTE, span=self.span, revivals=self.revivals, effort=self.effort
        )
