"""How a busy period begins: with one customer, a backlog, or those who interrupt a service.

The busy period's integrals hold for any start, with the transform H of its work in place of the
law's g. For a random number of customers, H is their generating function at g.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import binom, expm1, gammaln, log1p, xlogy

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.series import power_series
from queuecli.routes.kinked.workload import KinkedRoute, Workload
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_ORDERS = np.arange(1.0, 49.0)  # the numbers of customers whose weights are kept
_SERIES_RADIUS = 0.45  # within it, those orders sum a generating function to rounding
_TOWARDS_ZERO = np.linspace(1.0, 0.0, 33)


class Initial(NamedTuple):
    """The transform H of the work at the start."""

    value: Complexes
    complement: Complexes  # 1 - H
    slope: Complexes


def residual_work(z: Complexes, g: Transform) -> tuple[Complexes, Floats]:
    """1 - g + z g', which is z^2 times the transform of x P(S > x), and the size of its parts."""
    parts = _residual_parts(z, g)
    return parts.sum(axis=0), np.abs(parts).sum(axis=0)


def _residual_parts(z: Complexes, g: Transform) -> Complexes:
    near = (z * g.remainder_slope, -g.remainder)
    return np.where(np.abs(z) < 1, near, (g.complement, z * g.slope))


class Start:
    """One customer, as in an ordinary busy period."""

    # H as a power series in g - P(S = 0), from its linear term on.
    weights: Floats = np.ones(1)
    # The mean number of customers, unless there is just the one that the routes expect.
    crowd = 0.0

    def __init__(self, work: Workload) -> None:
        self.work = work
        self.no_work = work.zero_mass  # the chance that the period is over at once

    def initial(self, g: Transform) -> Initial:
        return Initial(g.value, g.complement, g.slope)

    def tail_parts(self, z: Complexes, g: Transform, h: Initial, phi: Complexes) -> Complexes:
        """Rows that add up to H' phi + (1 - H) phi'."""
        return _residual_parts(z, g)

    def saddle(self, longest: float) -> float:
        """Where exp(t phi) H is least on the real axis up to 0, for the times up to `longest`."""
        return self.work.saddle

    def atom_factors(self, counts: Floats, t: float | Floats) -> float | Floats:
        """The atoms at t made of so many services, over those of an ordinary busy period."""
        return 1.0


class StartedRoute(KinkedRoute):
    """A route whose busy period may have any start."""

    def __init__(self, queue: Queue, variable: Variable, start: Start | None = None) -> None:
        super().__init__(queue, variable)
        self.start = start or Start(self.work)


class _Several(Start):
    def atom_factors(self, counts: Floats, t: float | Floats) -> float | Floats:
        """By the ballot theorem, j of k services are the first ones with a weight of j / k."""
        factors, ways = np.zeros(counts.size), np.ones(counts.size)
        for j, weight in enumerate(self.weights[: int(counts.max(initial=0))], start=1):
            factors += j * weight * ways
            ways *= (counts - j) / (self.work.load * t)
        return factors

    def tail_parts(self, z: Complexes, g: Transform, h: Initial, phi: Complexes) -> Complexes:
        return np.array([h.slope * phi, h.complement * self.work.queue.phi_slope(g)])

    def saddle(self, longest: float) -> float:
        z = (self.work.saddle * _TOWARDS_ZERO).astype(complex)
        g = self.work.queue.law.transform(z)
        logs = longest / 2 * self.work.phi(z, g)[0].real + np.log(self.initial(g).value.real)
        return float(z[np.argmin(np.where(np.isfinite(logs), logs, np.inf))].real)


class Waiting(_Several):
    """A number of customers, and a Poisson number more who came while some other work was done."""

    def __init__(self, work: Workload, customers: int, arrivals: float) -> None:
        super().__init__(work)
        self._customers, self._arrivals = customers, arrivals
        self.crowd = customers + arrivals
        j = np.append(0.0, _ORDERS)
        present = binom(customers, j) * work.zero_mass ** np.maximum(customers - j, 0)
        arrived = np.exp(xlogy(j, arrivals) - gammaln(j + 1) - arrivals * (1 - work.zero_mass))
        series = np.convolve(present, arrived)
        self.no_work, self.weights = float(series[0]), series[1 : j.size]

    def initial(self, g: Transform) -> Initial:
        customers, arrived = self._customers, -self._arrivals * g.complement
        if not customers:
            return Initial(
                np.exp(arrived), -expm1(arrived), np.exp(arrived) * self._arrivals * g.slope
            )
        all_but_one = np.exp(arrived) * g.value ** (customers - 1)
        value = all_but_one * g.value
        near = -expm1(arrived + customers * log1p(-g.complement))
        slope = all_but_one * (customers + self._arrivals * g.value) * g.slope
        return Initial(value, np.where(np.abs(g.complement) < 0.5, near, 1 - value), slope)


class Interrupting(_Several):
    """Those who arrive within one service of a discrete law, given that they bring some work.

    That has the probability `chance`.
    """

    def __init__(self, work: Workload, chance: float) -> None:
        super().__init__(work)
        self._chance, self.no_work = chance, 0.0
        self.crowd = work.jump_rate / chance
        values, masses = work.atoms_up_to(0.0, 0.0)
        j = _ORDERS[:, None]
        logs = j * np.log(work.load * values) - gammaln(j + 1) - work.jump_rate * values
        self.weights = np.exp(logs) @ masses / chance

    def initial(self, g: Transform) -> Initial:
        """Most of a line has a small g, where the series spares a sum over the atoms."""
        work = self.work
        working = g.value - work.zero_mass
        far = ~(np.abs(working) < _SERIES_RADIUS * (1 - work.zero_mass))
        value = working * power_series(self.weights, working)
        complement, slope = 1 - value, power_series(self.weights * _ORDERS, working)
        served = work.queue.law.transform(work.load * g.complement[far])
        complement[far] = served.complement / self._chance
        value[far], slope[far] = 1 - complement[far], -work.load * served.slope / self._chance
        return Initial(value, complement, slope * g.slope)


class Found(_Several):
    """The work found at a busy moment of the steady state. It has no atoms, and so no weights."""

    weights = np.zeros(1)
    crowd = 1.0

    def initial(self, g: Transform) -> Initial:
        z = g.remainder + g.complement
        phi, slack = self.work.phi(z, g)[0], self.work.slack
        slope = -slack * residual_work(z, g)[0] / phi / phi
        return Initial(slack * g.complement / phi, g.remainder / phi, slope)
