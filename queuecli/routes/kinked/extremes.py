"""The two ends of the time axis: before any two services can fit, and beyond a double's phase."""

import math
from itertools import pairwise

import numpy as np

from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.gauss import gauss_panels
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.series import expm1_minus_x
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.kinked.workload import SNAP, KinkedRoute
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

# Panels on [0, 1] that crowd towards 0, where a cdf may start with any power.
_GRADED = np.concatenate([[0.0], 4.0 ** np.arange(-18, -1), np.arange(1, 9) / 8])
# Beyond this many decay lengths, rounding the logarithm costs more than a factor before it adds.
_DECAY_LENGTHS = 2e13
_LOG_OF_ANY_FACTOR = 1500.0


class Head(KinkedRoute):
    """Closed forms for times before the shortest service, and for busy periods of one service."""

    name = CLOSED_FORM
    settled = 2e-11

    def __init__(self, queue: Queue, variable: Variable) -> None:
        super().__init__(queue, variable)
        first = queue.law.kinks()[0]
        at_zero, before = queue.law.cdf(np.array([0.0, first * (1 - 8 * EPS)]))
        self._shortest = float(first) if before == at_zero else 0.0

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        found = Values.unknown(t.size)
        busy = self.variable is Variable.BUSY_PERIOD
        if busy and not self.queue.law.atoms()[0].size:
            two = 2 * self._shortest
            alone = t < two if quantity is Quantity.PDF else t <= two
            return found.replaced(alone, self._one_service(quantity, t[alone]))
        early = t < self._shortest * (1 - SNAP)
        formulas = self._instant_services if busy else self._no_arrival
        return found.replaced(early, formulas(quantity, t[early] / self.unit))

    def _instant_services(self, quantity: Quantity, t: Floats) -> Values:
        ended = self.work.zero_mass
        value = {Quantity.CCDF: 1 - ended, Quantity.CDF: ended, Quantity.PDF: 0.0}[quantity]
        error = EPS * (1 + ended / value) if value and ended else 0.0
        return Values.from_relative(np.full(t.size, value), error, self.name)

    def _no_arrival(self, quantity: Quantity, t: Floats) -> Values:
        """The system is empty with probability exp(-rate t); the FIFO cdf grows at that rate."""
        load, rate = self.queue.load, self.work.jump_rate
        error = EPS * (4 + 2 * rate * t)
        fifo = self.variable is Variable.FIFO_DELAY
        share = self.queue.slack / load if fifo else self.delay_share
        growth = rate * t if fifo else -rate * t
        if quantity is Quantity.PDF:
            return Values.from_log(math.log(share * rate) + growth, error, self.name)
        if quantity is Quantity.CDF:
            return Values.from_relative(share * np.abs(np.expm1(growth)), error, self.name)
        if self.variable is Variable.GIM1_BUSY_PERIOD:
            return Values.from_log(growth, error, self.name)
        # At a low load the tail is what is left when the terms of first order have cancelled.
        linear = 1 - (1 - self.work.zero_mass) * t
        rest = expm1_minus_x(growth) / load
        rest = growth - self.queue.slack * rest if fifo else rest
        rounding = 4 * EPS * (t + np.abs(linear) + np.abs(rest))
        return Values.from_absolute(linear + rest, rounding, self.name)

    def _one_service(self, quantity: Quantity, t: Floats) -> Values:
        """A busy period this short is one service, during which nobody arrived."""
        law, rate = self.queue.law, self.queue.arrival_rate
        undisturbed = np.exp(-rate * t)
        if quantity is Quantity.PDF:
            density = undisturbed * law.pdf(t) * self.unit
            return Values.from_relative(
                density, 32 * EPS * (1 + np.abs(np.log(density))), self.name
            )
        fine, coarse = (self._discounted_cdf(t, order) for order in (16, 10))
        cdf = undisturbed * law.cdf(t) + rate * fine
        # The nodes are rounded to the spacing of doubles near t.
        rounding = EPS * cdf * (32 + 8 * np.abs(np.log(np.where(cdf > 0, cdf, 1.0))))
        ended = Values.from_absolute(cdf, 8 * rate * np.abs(fine - coarse) + rounding, self.name)
        return ended if quantity is Quantity.CDF else ended.complement()

    def _discounted_cdf(self, t: Floats, order: int) -> Floats:
        """The integral of exp(-rate x) P(S <= x) up to each t, kink by kink."""
        kinks = self.queue.law.kinks()
        ends = np.append(kinks[kinks < 2 * self._shortest], np.inf)
        shares, weights = gauss_panels(_GRADED, order)
        total = np.zeros(t.size)
        for start, end in pairwise(ends):
            lengths = np.clip(t, start, end) - start
            x = (start + lengths[:, None] * shares).ravel()
            integrand = np.exp(-self.queue.arrival_rate * x) * self.queue.law.cdf(x)
            total += lengths * (integrand.reshape(t.size, shares.size) @ weights)
        return total


class DecayRate(KinkedRoute):
    """The logarithm of a tail so far out that only its rate of decay shows in a double."""

    name = "decay-rate"
    settled = 1e300

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        found = Values.unknown(t.size)
        # This bound on any rate of decay spares ordinary times the search for the true one.
        if (
            quantity is Quantity.CDF
            or t.max() / self.unit * (1e4 + self.queue.load) < _DECAY_LENGTHS
        ):
            return found
        rate = self.work.pole if self.variable is Variable.FIFO_DELAY else self.work.least_phi
        logs = rate * (t / self.unit)
        far = logs < -_DECAY_LENGTHS
        error = _LOG_OF_ANY_FACTOR - 1e-12 * logs[far]
        return found.replaced(far, Values.from_log(logs[far], error, self.name))
