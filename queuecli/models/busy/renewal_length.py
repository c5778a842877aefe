"""The length of a busy period when the arrivals are not Poisson."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from queuecli.approximations import blanc, busy_period, renewal
from queuecli.distribution.approximation import Formulas
from queuecli.models.busy.model import BusyModel, needing
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.curves import Curves, from_zero, solved
from queuecli.routes.derived.gim1_moments import length_moment
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver


class RenewalLength(BusyModel):
    """Exact for GI/M/1. With other service it has only approximations."""

    symbol = "B"
    variable = "busy period"

    @cached_property
    def _curves(self) -> Curves:
        """In the time of the interarrival law as given, before it is stretched."""
        system = self._system

        def density_at_zero() -> Values:
            height = system.dual.law.ccdf(np.zeros(1)) * system.stretch / system.queue.law.mean
            return Values.from_relative(height, 8 * EPS, CLOSED_FORM)

        return from_zero(solved(Solver(system.dual, Variable.GIM1_BUSY_PERIOD)), density_at_zero)

    def _ccdf(self, t: Floats) -> Values:
        return self._stretched(Quantity.CCDF, t)

    def _cdf(self, t: Floats) -> Values:
        return self._stretched(Quantity.CDF, t)

    def _pdf(self, t: Floats) -> Values:
        return self._stretched(Quantity.PDF, t).times(1 / self._system.stretch)

    def _stretched(self, quantity: Quantity, t: Floats) -> Values:
        stretch = self._system.stretch
        found = self._curves(quantity, t / stretch)
        # The division rounds the time, and the tail's logarithm is proportional to it.
        return found if stretch == 1 else found.widened(2 * EPS * np.abs(found.log_value))

    def _moment(self, order: int) -> Values:
        system = self._system
        moment = length_moment(system.dual, order)
        logs = moment.log_value + order * math.log(system.dual.law.mean * system.stretch)
        return Values.from_log(logs, moment.relative_error + 2 * order * EPS, moment.route[0])

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        system = self._system
        queue, arrivals = system.queue, system.interarrival
        return {
            **needing("Poisson arrivals", busy_period.METHODS),
            "heavy-traffic": lambda: renewal.heavy_traffic(queue, system.dual.law),
            "standard-asymptotic": lambda: renewal.standard_asymptotic(queue, system.dual.law),
            "kraemer-langenbach-belz": lambda: renewal.kraemer_langenbach_belz(queue, arrivals),
            "kendall": lambda: blanc.gim1_kendall(system.dual, 1 / queue.arrival_rate),
            "substitution": lambda: blanc.gim1_substitution(system.dual, 1 / queue.arrival_rate),
        }
