"""The busy period's density as a sum over the number served, (2.22) of Abate and Whitt (1995).

For a peaked law the density has a bump for each number served, with troughs between them that an
integral loses to cancellation. These terms are all positive, so they keep every trough.
"""

import math
from typing import Protocol, cast, runtime_checkable

import numpy as np
from scipy import special

from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.incomplete_gamma import log_gamma_kernel
from queuecli.numerics.values import Values
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

_PEAKED_SCV = 1 / 8
# Bumps further than this from the largest are left out. Where they matter, they also overlap.
_NEIGHBOURS = 24
_ROUNDINGS = 8


@runtime_checkable
class HasClosedSums(Protocol):
    def log_density_of_sum(self, count: Floats, x: Floats) -> Floats:
        """The log density at x of the sum of `count` copies of S / E[S]; concave in the count."""


class TakacsSeries(Route):
    name = "takacs-series"
    settled = 2e-11

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        law = queue.law
        if variable is not Variable.BUSY_PERIOD or not law.monotone_modulus:
            return False
        return law.scv < _PEAKED_SCV and isinstance(law, HasClosedSums)

    def pdf(self, t: Floats) -> Values:
        law, load = self.queue.law, self.queue.load
        times = (t / law.mean)[:, None]
        # The largest term, from the normal approximation to both of its factors.
        centre = np.round(times * load ** (law.scv / (1 + law.scv)))
        counts = np.maximum(centre - _NEIGHBOURS, 1.0) + np.arange(2 * _NEIGHBOURS + 1)
        arrivals = log_gamma_kernel(counts, load * times) - np.log(load * times) - np.log(counts)
        terms = arrivals + cast(HasClosedSums, law).log_density_of_sum(counts, times)
        logs = special.logsumexp(terms, axis=1)

        shares = np.exp(terms - logs[:, None])
        # Rounding the time moves each term by its slope.
        slopes = np.abs(counts - times) * (1 + counts / times) / law.scv
        sizes = _ROUNDINGS + np.abs(np.log(load * times)) + np.abs(arrivals) + np.abs(terms)
        rounding = (shares * (sizes + np.minimum(slopes, (counts + times) / law.scv))).sum(axis=1)
        ends = shares[:, -1] + shares[:, 0] * (counts[:, 0] > 1)
        error = np.where(ends < EPS / _NEIGHBOURS, 2 * EPS * rounding, np.inf)
        logs[np.isinf(error)] = math.nan
        return Values.from_log(logs, error, self.name).times(1 / law.mean)
