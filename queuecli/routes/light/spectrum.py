"""With hyperexponential service, however it is written, a tail is a mixture of exponentials.

All its terms are positive. So it keeps the tail of a rare slow phase, which on a line is a small
difference between the terms of the common phases.
"""

from functools import cached_property

import numpy as np

from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.light.spectral_measures import Measure, Phases, cut_measure, pole_measure
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

_TERMS_AT_ONCE = 2**18
# Until the rule has converged this far, its two halves can agree by chance.
_TRUSTED = 1e-7
_ERROR_FLOOR = 1e-12  # for the ends of the arcs, which are themselves rounded


class Spectrum(Route):
    name = "spectrum"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        is_dual = variable is Variable.GIM1_BUSY_PERIOD
        return not is_dual and queue.law.exponential_mixture() is not None

    def ccdf(self, t: Floats) -> Values:
        return self._mixture(t, self._measure.masses)

    def pdf(self, t: Floats) -> Values:
        measure = self._measure
        return self._mixture(t, measure.masses * measure.rates).times(1 / self.queue.law.mean)

    @cached_property
    def _measure(self) -> Measure:
        queue = self.queue
        terms = queue.law.exponential_mixture()
        assert terms is not None
        weights, rates = terms
        phases = Phases(weights, rates * queue.law.mean, queue.load, queue.slack)
        if self.variable is Variable.FIFO_DELAY:
            return pole_measure(phases)
        return cut_measure(phases, lifo=self.variable is Variable.LIFO_DELAY)

    def _mixture(self, t: Floats, masses: Floats) -> Values:
        rates, _, coarse, mass_errors, rate_errors = self._measure
        factors = [np.ones(rates.size), 1 - coarse, mass_errors, rates * rate_errors]
        columns = masses[:, None] * np.column_stack(factors)
        times, slowest = t / self.queue.law.mean, rates.min()
        blocks = np.array_split(times, 1 + t.size * rates.size // _TERMS_AT_ONCE)
        sums = np.vstack([np.exp(np.outer(block, slowest - rates)) @ columns for block in blocks])
        total, quadrature, fixed, per_time = sums.T
        error = (np.abs(quadrature) + fixed + times * per_time) / total + _ERROR_FLOOR
        logs = np.where(error < _TRUSTED, np.log(total) - slowest * times, np.nan)
        return Values.from_log(logs, error, self.name)
