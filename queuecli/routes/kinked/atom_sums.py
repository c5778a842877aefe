"""The atoms of the arriving work X(t), listed one by one while they are few."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.kinked.contour import octaves
from queuecli.routes.kinked.starts import Start, StartedRoute
from queuecli.routes.kinked.workload import SNAP, Workload
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_BUDGET = 200_000  # sums formed
_MOST_ARRIVALS = 300
_NEGLIGIBLE = 1e-30


class AtomSums(NamedTuple):
    """Ascending sums of one or more atoms, each with its number of terms."""

    places: Floats
    counts: Floats
    log_weights: Floats  # of P(X(t) = place, by this many arrivals) exp(rate t) / t^count
    complete_below: float

    def chances(self, work: Workload, t: float | Floats, some: slice, level: float = 0.0) -> Floats:
        """P(X(t) = place) for some of the places, divided by exp(t * level)."""
        logs = self.log_weights[some] + self.counts[some] * np.log(t) - (work.jump_rate + level) * t
        chances: Floats = np.exp(logs)
        return chances

    def reached_by(self, t: float, some: slice) -> Floats:
        """t - place, which is exactly 0 where the two differ only by rounding."""
        gaps = t - self.places[some]
        tolerance = t * (SNAP + EPS * np.sqrt(self.counts[some]))
        return np.where(np.abs(gaps) <= tolerance, 0.0, gaps)


def list_atom_sums(start: Start, horizon: float) -> AtomSums:
    """The sums up to the horizon, by number of arrivals, until the budget is spent."""
    work = start.work
    # Beside the arrivals, a sum may hold as many of the first customers as have a weight.
    first, most = (start.weights.size,) * 2 if start.crowd else (0, _MOST_ARRIVALS)
    reachable = np.searchsorted(work.atoms.values, horizon, side="right")
    values, masses = (part[:reachable] for part in work.atoms)
    places, weights = np.zeros(1), np.ones(1)
    found: list[Floats] = [np.empty((3, 0))]
    spent, complete_below = 0, horizon
    arrivals = work.load * horizon * masses.sum()
    for count in range(1, most + 2):
        if not (places.size and values.size):
            break
        if count > first and special.pdtrc(count - first - 1, arrivals) < _NEGLIGIBLE:
            break
        spent += places.size * values.size
        if spent > _BUDGET or count > most:
            complete_below = min(horizon, (places[0] + values[0]) * (1 - 1e-12))
            break
        places, weights = _merged(np.add.outer(values, places), np.outer(masses, weights), horizon)
        logs = np.log(weights) + count * math.log(work.load) - math.lgamma(count + 1)
        found.append(np.array([places, np.full(places.size, count), logs]))
    table = np.concatenate(found, axis=1)
    places, counts, log_weights = table[:, np.argsort(table[0], kind="stable")]
    return AtomSums(places, counts, log_weights, complete_below)


def _merged(places: Floats, weights: Floats, horizon: float) -> tuple[Floats, Floats]:
    """Sorted, with the same sum in any order of its terms counted once."""
    kept = places <= horizon
    order = np.argsort(places[kept], kind="stable")
    places, weights = places[kept][order], weights[kept][order]
    if not places.size:
        return places, weights
    starts = np.flatnonzero(np.diff(places, prepend=0.0) > 4 * EPS * places)
    ends = np.append(starts[1:], places.size) - 1
    return (places[starts] + places[ends]) / 2, np.add.reduceat(weights, starts)


class FiniteSum(StartedRoute):
    """Takács's formulas, as finite sums over the atoms of X(t). Their error is absolute."""

    name = "atom-sum"
    settled = 1e-9

    def __init__(self, queue: Queue, variable: Variable, start: Start | None = None) -> None:
        super().__init__(queue, variable, start)
        self._sums: dict[float, AtomSums] = {}
        self._hopeless_from = math.inf

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return variable is not Variable.FIFO_DELAY and is_discrete(queue.law)

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        times = t / self.unit
        totals, errors = np.ones(t.size), np.full(t.size, np.inf)
        for longest, some in octaves(times):
            if longest > self._hopeless_from:
                break
            if longest not in self._sums:
                self._sums[longest] = list_atom_sums(self.start, longest * (1 + 1e-12))
            sums = self._sums[longest]
            if sums.complete_below < longest:
                self._hopeless_from = longest
            for i in some[times[some] < sums.complete_below]:
                terms = self._terms(quantity, sums, times[i])
                totals[i] = terms.sum()
                services = times[i] * (1 + self.work.load) + 8 * self.start.crowd
                errors[i] = EPS * np.abs(terms).sum() * (8 + 8 * services)
        found = Values.from_absolute(totals, errors, self.name)
        return found.replaced(np.isinf(errors), Values.unknown(int(np.isinf(errors).sum())))

    def _terms(self, quantity: Quantity, sums: AtomSums, t: float) -> Floats:
        work = self.work
        some = slice(int(np.searchsorted(sums.places, t * (1 + 1e-12))))
        gaps, places = sums.reached_by(t, some), sums.places[some]
        if self.variable is Variable.BUSY_PERIOD:
            if quantity is Quantity.PDF:
                return np.zeros(1)
            atoms = (gaps >= 0) * sums.chances(work, places, some) / (work.load * places)
            factors = self.start.atom_factors(sums.counts[some], places)
            ended = np.append(self.start.no_work, atoms * factors)
            return ended if quantity is Quantity.CDF else np.append(1.0, -ended)
        chances = self.delay_share * (gaps >= 0) * sums.chances(work, t, some)
        quiet = self.delay_share * math.exp(-work.jump_rate * t)
        if quantity is Quantity.PDF:  # minus the derivative of the sum below
            growth = gaps * (work.jump_rate - (sums.counts[some] - 1) / t) / t
            return np.concatenate([[work.jump_rate * quiet], chances * growth, -chances / t])
        empty = chances * gaps / t
        disturbed = -self.delay_share * math.expm1(-work.jump_rate * t)
        if quantity is Quantity.CDF:
            return np.append(disturbed, -empty)
        dual = self.variable is Variable.GIM1_BUSY_PERIOD
        return np.append([quiet] if dual else [1.0, -disturbed], empty)
