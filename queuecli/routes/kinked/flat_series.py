"""Uniform and deterministic laws near their kinks, as series over the number n of services.

Each term is the mean of a smooth function of S(n), the sum of n services, over one side of t.
Gauss rules that end at t take it exactly, however narrow the law.
"""

import math
from abc import abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy import special

from queuecli.laws.deterministic import Deterministic
from queuecli.laws.shifted import flat_range
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.incomplete_gamma import log_gamma_kernel
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.served import served_passage
from queuecli.routes.kinked import irwin_hall
from queuecli.routes.kinked.extremes import Head
from queuecli.routes.kinked.lattice import Lattice
from queuecli.routes.kinked.workload import SNAP, KinkedRoute
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_FIFO_UNTIL = 8.0  # means; by then its kinks are too faint to trouble a line integral
_ALTERNATING_TERMS = 48
_POSITIVE_BELOW_LOAD = 0.45  # above it, the positive FIFO series needs too many terms
_WIDEST_SPREAD = 4.0  # of S(t), in means; beyond it the sums overlap and all is smooth
_DEVIATIONS = 12.0


class _FlatSeries(KinkedRoute):
    name = "convolution-series"

    def __init__(self, queue: Queue, variable: Variable) -> None:
        super().__init__(queue, variable)
        self._low, self._high = flat_range(queue.law) or (Fraction(0), Fraction(0))
        self._mean = (self._low + self._high) / 2
        self._width = float((self._high - self._low) / self._mean)

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        return Values.concatenate([self._at(quantity, self._exact(time)) for time in t.tolist()])

    def _exact(self, time: float) -> Fraction:
        """The time, moved onto a multiple of a constant service that it misses by rounding."""
        t = Fraction(time)
        multiple = round(t / self._mean) * self._mean
        return multiple if not self._width and abs(t - multiple) <= SNAP * time else t

    @abstractmethod
    def _at(self, quantity: Quantity, t: Fraction) -> Values: ...

    def _place(self, n: int, t: Fraction, *, from_top: bool) -> float:
        """How many widths t lies inside the range of S(n), from one end. It is formed exactly."""
        inside = n * self._high - t if from_top else t - n * self._low
        return float(inside / (self._high - self._low))

    def _rule(self, counts: range, t: Fraction, *, above: bool) -> tuple[Floats, Floats, Floats]:
        """Nodes for each S(n) on one side of t: their n, their S(n) - t, and their weights."""
        if not self._width:
            n, time = np.array(counts, dtype=float), float(t / self._mean)
            kept = (n > time) == above
            return n[kept], n[kept] - time, np.ones(kept.sum())
        parts = [np.empty((3, 0))]
        for count in counts:
            if (place := self._place(count, t, from_top=above)) > 0:
                distances, weights = irwin_hall.rule_below(count, place)
                excess = distances * (self._width if above else -self._width)
                parts.append(np.array([np.full(weights.size, count), excess, weights]))
        n, excess, weights = np.concatenate(parts, axis=1)
        return n, excess, weights


class FlatFifo(_FlatSeries):
    """Erlang's alternating series for the cdf, and at a low load its positive counterpart.

    Both have the terms E[Poisson(n; load (S(n) - t))]: one below t, and the other above it.
    """

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return variable is Variable.FIFO_DELAY and flat_range(queue.law) is not None

    def _at(self, quantity: Quantity, t: Fraction) -> Values:
        time, load = float(t / self._mean), self.queue.load
        if time > _FIFO_UNTIL:
            return Values.unknown(1)
        terms = self._terms(quantity, t, _ALTERNATING_TERMS, above=False)[1]
        if quantity is Quantity.PDF:
            found = self._total(np.append(load * math.exp(load * time), -terms))
        else:
            found = self._total(np.append(math.expm1(load * time), terms))
            found = found if quantity is Quantity.CDF else found.complement()
        if quantity is Quantity.CDF or load > _POSITIVE_BELOW_LOAD or found.relative_error < 1e-12:
            return found
        n, terms = self._terms(quantity, t, irwin_hall.MOST_POLYNOMIALS, above=True)
        last, before = (np.abs(terms[n == n[-1] - back]).sum() for back in (0, 1))
        rest = 2 * last / (1 - last / before) if last < before else np.inf if last else 0.0
        return found.improved(np.arange(1), self._total(terms, rest))

    def _terms(
        self, quantity: Quantity, t: Fraction, count: int, *, above: bool
    ) -> tuple[Floats, Floats]:
        load = self.queue.load
        n, excess, weights = self._rule(range(1, count + 1), t, above=above)
        mean = load * excess
        previous = weights * mean ** (n - 1) * np.exp(-mean) / special.gamma(n)
        return n, previous * (load * (1 - mean / n) if quantity is Quantity.PDF else mean / n)

    def _total(self, terms: Floats, rest: float = 0.0) -> Values:
        share = self.queue.slack / self.queue.load
        error = rest + 12 * EPS * np.abs(terms).sum() + 16 * EPS * abs(terms.sum())
        return Values.from_absolute(share * terms.sum(), share * error, self.name)


class StraddlingSums(_FlatSeries):
    """The value that would hold if each S(n) lay wholly on its mean's side of t, corrected.

    Only the few sums that straddle t need a correction, so this serves at any t.
    """

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return variable is not Variable.FIFO_DELAY and flat_range(queue.law) is not None

    def _at(self, quantity: Quantity, t: Fraction) -> Values:
        whole = math.floor(t / self._mean)
        spread = self._width * math.sqrt((whole + 1) / 12)
        if quantity is Quantity.CDF or spread > _WIDEST_SPREAD or whole > 2**52:
            return Values.unknown(1)
        # Poisson weights favour one side, which moves the sums that matter by a variance each.
        reach = math.ceil(_DEVIATIONS * (1 + spread) + spread**2 * abs(math.log(self.queue.load)))
        sides = range(max(whole - reach, 1), whole + 1), range(whole + 1, whole + reach)
        if self.variable is Variable.BUSY_PERIOD and quantity is Quantity.PDF:
            if not self._width:
                return Values.from_relative(0.0, 0.0, self.name)
            return self._busy_density(t, range(sides[0].start, sides[1].stop))
        plain = self._unstraddled(quantity, t, whole)
        weigh = self._weight(quantity, t, whole)
        parts = [(np.ones(1), plain.log_value)]
        for counts, above in zip(sides, (True, False), strict=True):
            n, excess, weights = self._rule(counts, t, above=above)
            factors, logs = weigh(n, excess)
            parts.append((factors * (weights if above else -weights), logs))
        factors, logs = map(np.concatenate, zip(*parts, strict=True))
        return self._total(factors, logs, plain.relative_error[0])

    def _total(self, factors: Floats, logs: Floats, first_error: float = 0.0) -> Values:
        """The sum of factor * exp(log), of which the first has an error of its own."""
        level = (logs + np.log(np.abs(factors))).max(initial=-np.inf)
        if level == -np.inf:
            return Values.from_relative(0.0, 0.0, self.name)
        terms = np.sign(factors) * np.exp(logs + np.log(np.abs(factors)) - level)
        error = EPS * (64 + 16 * abs(level)) * np.abs(terms).sum() + first_error * abs(terms[0])
        scaled = Values.from_absolute(terms.sum(), error, self.name)
        return Values.from_log(scaled.log_value + level, scaled.relative_error, self.name)

    def _log_poisson(self, k: Floats, lead: float | Floats) -> Floats:
        """log Poisson(k; load x) at x = k + lead; x itself would be rounded too coarsely."""
        load = self.queue.load
        mean = load * (k + lead)
        excess = load * lead - self.queue.slack * k  # mean - k
        # The logarithm's slope in the mean restores what the rounding of the mean has lost.
        restored = np.where(np.abs(excess) < k / 2, (mean - k - excess) * excess / mean, 0.0)
        logs: Floats = log_gamma_kernel(k + 1, mean) - np.log(mean) + restored
        return logs

    def _busy_density(self, t: Fraction, counts: range) -> Values:
        """Takács's series: n services that end at t, with n - 1 arrivals among them."""
        logs = np.empty(len(counts))
        for i, n in enumerate(counts):
            up, down = (self._place(n, t, from_top=top) for top in (False, True))
            # At its jumps a single service's density takes its limit from the right.
            logs[i] = irwin_hall.log_density(n, min(up, down)) if down > 0 else -np.inf
        served = np.array(counts, dtype=float)
        leads = np.array([float(t / self._mean - (n - 1)) for n in counts])
        return self._total(1 / (served * self._width), logs + self._log_poisson(served - 1, leads))

    def _weight(
        self, quantity: Quantity, t: Fraction, whole: int
    ) -> Callable[[Floats, Floats], tuple[Floats, Floats]]:
        """The function of n and S(n) - t whose mean is term n, as a factor and a logarithm."""
        time, fraction = float(t / self._mean), float(t / self._mean - whole)
        load, share = self.queue.load, self.delay_share

        def busy_tail(n: Floats, excess: Floats) -> tuple[Floats, Floats]:
            return 1 / n, self._log_poisson(n - 1, whole - n + 1 + fraction + excess)

        def emptiness(n: Floats, excess: Floats) -> tuple[Floats, Floats]:
            return share * excess / time, self._log_poisson(n, whole - n + fraction)

        def emptiness_rate(n: Floats, excess: Floats) -> tuple[Floats, Floats]:
            factor = share * load / time * (excess * (load * time - n + 1) + time) / n
            return factor, self._log_poisson(n - 1, whole - n + 1 + fraction)

        if self.variable is Variable.BUSY_PERIOD:
            return busy_tail
        return emptiness if quantity is Quantity.CCDF else emptiness_rate

    def _unstraddled(self, quantity: Quantity, t: Fraction, whole: int) -> Values:
        time, fraction = float(t / self._mean), float(t / self._mean - whole)
        if self.variable is Variable.BUSY_PERIOD:
            if not whole:
                return Values.from_relative(1.0, 0.0, self.name)
            return served_passage(self.queue, whole, 1, 0.0).ccdf()
        if quantity is Quantity.PDF:
            logs = self._log_poisson(np.array([float(whole)]), fraction)
            logs += np.log(self.delay_share * self.queue.load * fraction / time)
            return Values.from_log(logs, 16 * EPS * (1 + np.abs(logs)), self.name)
        head, lattice = self._constant_service
        return (head if time < 1 - 2 * SNAP else lattice).ccdf(np.array([time]))

    @cached_property
    def _constant_service(self) -> tuple[Head, Lattice]:
        constant = Queue(Deterministic(), self.queue.load, self.queue.slack)
        return Head(constant, self.variable), Lattice(constant, self.variable)
