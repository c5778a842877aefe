"""The wait and the response time, as distributions."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from queuecli.approximations.tail_parameters import TailParameters, tail_parameters
from queuecli.approximations.waits import log_omega
from queuecli.distribution.approximation import Formulas
from queuecli.distribution.exact import Distribution
from queuecli.errors import UndefinedError
from queuecli.estimate import Estimate
from queuecli.models.inputs import queue_parameters
from queuecli.models.waits.discipline import Discipline
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quantiles import Probability, find_quantiles
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.curves import Curves

_METHODS = ("asymptotic-normal", "heavy-traffic", "standard-asymptotic", "catalan")
_SKETCH_TOLERANCE = 0.1
_QUANTILE_MARGIN = 60  # near the median, a quantile has six times the relative error of the tail
_CLEAR = 8  # the errors by which a sketch must miss a level, to count as on one side of it
_NEARBY = 1e-2  # the relative distance from a level within which the last trials fall


class WaitingModel(Distribution):
    """One variable of an M/G/1 customer, over all customers or over the delayed only."""

    key: str  # the value of `variable` in a scenario

    def __init__(self, discipline: Discipline, given_wait: bool, tolerance: float) -> None:
        super().__init__(tolerance)
        self._discipline, self._queue, self._given_wait = discipline, discipline.queue, given_wait

    def tail_parameters(self) -> TailParameters:
        """zeta and tau, which the LIFO wait shares with the busy period."""
        return tail_parameters(self._queue)

    def parameters(self) -> dict[str, object]:
        return queue_parameters(self._queue) | {
            "discipline": self._discipline.name,
            "variable": self.key,
            "given_wait": self._given_wait,
        }

    def describe(self) -> str:
        queue, discipline = self._queue, self._discipline
        whose = "a delayed customer" if self._given_wait else "any customer"
        words = (
            f"the {self.variable} {self.symbol} of {whose} under {discipline.words}, in an M/G/1"
            f" queue at rho {queue.load:.10g}, with arrival rate {queue.arrival_rate:.10g} and"
            f" service {queue.law.describe()}"
        )
        explained = discipline.definition and (self._given_wait or self.key == "wait")
        return f"{words}; {discipline.definition}" if explained else words

    def _time_scale(self) -> float:
        return self._queue.law.mean

    def _quantile(self, below: Floats, above: Floats) -> Values:
        ccdf = self._ccdf
        if self._discipline.is_dear(self.key):
            if self._queue.law.kinks().size:
                sketch, fine = self._sketch_and_fine
                ccdf = partial(_sharp_near, above, sketch._ccdf, fine._ccdf)
            ccdf = partial(_down_to, above[above > 0].min(initial=1.0) / 2, ccdf)
        return find_quantiles(self._cdf, ccdf, below, above, self._time_scale())

    @cached_property
    def _sketch_and_fine(self) -> list["WaitingModel"]:
        """This variable to few digits, and to the more that its quantiles need."""
        kind, queue = type(self._discipline), self._queue
        both = kind(queue, _SKETCH_TOLERANCE), kind(queue, self.tolerance, _QUANTILE_MARGIN)
        return [type(self)(each, self._given_wait, each.tolerance) for each in both]

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        return {name: partial(self._approximation, name) for name in _METHODS}

    def _approximation(self, name: str, /) -> Formulas:
        raise UndefinedError(f"{name} approximates the wait, not the {self.variable}")

    def _quantities(self) -> dict[str, Callable[..., Estimate]]:
        own = {name: partial(self._tail_constant, name) for name in ("zeta", "tau", "omega")}
        return super()._quantities() | own

    def _tail_constant(self, name: str) -> Estimate:
        tail = self.tail_parameters()
        value = math.exp(log_omega(self._queue)) if name == "omega" else vars(tail)[name]
        error = tail.relative_error * (4 if name == "omega" else 1)
        found = self._publish(Values.from_relative(value, error, "root-equation"), ())
        if (self._discipline.name, self.key, self._given_wait) == ("lifo", "wait", False):
            return found
        note = "this constant describes the tail of the LIFO wait over all customers"
        return replace(found, notes=np.array(note, dtype=object)[()])


class Wait(WaitingModel):
    """An atom at 0, and the delay."""

    symbol = "W"
    key = variable = "wait"

    def __init__(self, discipline: Discipline, given_wait: bool, tolerance: float) -> None:
        super().__init__(discipline, given_wait, tolerance)
        self._delayed = 1.0 if given_wait else discipline.delayed
        self._atom = 0.0 if given_wait else discipline.undelayed

    @cached_property
    def _delay(self) -> Curves:
        return self._discipline.delay()

    def _ccdf(self, t: Floats) -> Values:
        return self._weighted(self._delay(Quantity.CCDF, t))

    def _cdf(self, t: Floats) -> Values:
        error = 4 * EPS + self._queue.slack_error
        atom = Values.from_relative(np.full(t.size, self._atom), error, CLOSED_FORM)
        return self._weighted(self._delay(Quantity.CDF, t)).plus(atom)

    def _pdf(self, t: Floats) -> Values:
        return self._weighted(self._delay(Quantity.PDF, t))

    def _moment(self, order: int) -> Values:
        return self._weighted(self._discipline.delay_moment(order))

    def _quantile(self, below: Floats, above: Floats) -> Values:
        # The decimals 0.2 and 1 - 0.8 differ as doubles, by the rounding of the larger.
        reach = self._atom + min(EPS, 1e-6 * self._atom)
        waiting = np.where(below < 0.5, below > reach, above < self._delayed - self._rounding)
        found = Values.exact(np.zeros(below.size))
        if not waiting.any():
            return found
        return found.replaced(waiting, super()._quantile(below[waiting], above[waiting]))

    @property
    def _rounding(self) -> float:
        return min(EPS, 1e-6 * self._delayed)

    def _approximation(self, name: str, /) -> Formulas:
        discipline = self._discipline
        methods = discipline.approximations()
        if name not in methods:
            offered = f"; it has {' and '.join(methods)}" if methods else ""
            raise UndefinedError(f"{name} is not a formula for {discipline.words}{offered}")
        share = discipline.delayed if self._given_wait else 1.0
        return methods[name]().formulas(share, self._time_scale())

    def _weighted(self, delay: Values) -> Values:
        return delay if self._given_wait else delay.times(self._delayed).widened(4 * EPS)


class Response(WaitingModel):
    """From arrival until departure."""

    symbol = "T"
    key = "response"
    variable = "response time"

    @cached_property
    def _curves(self) -> Curves:
        return self._discipline.response(self._given_wait)

    def _ccdf(self, t: Floats) -> Values:
        return self._curves(Quantity.CCDF, t)

    def _cdf(self, t: Floats) -> Values:
        return self._curves(Quantity.CDF, t)

    def _pdf(self, t: Floats) -> Values:
        return self._curves(Quantity.PDF, t)

    def _moment(self, order: int) -> Values:
        return self._discipline.response_moment(order, self._given_wait)

    def _variance(self) -> Values:
        return self._discipline.response_variance(self._given_wait) or super()._variance()


def _sharp_near(levels: Floats, sketch: Probability, fine: Probability, t: Floats) -> Values:
    """The tail, with its full cost spent only where it may equal one of the levels."""
    tail, ordered = sketch(t), np.sort(levels)
    doubt = _CLEAR * tail.error + _NEARBY * tail.value
    low, high = np.searchsorted(ordered, [tail.value - doubt, tail.value + doubt])
    close = np.flatnonzero(low < high)
    return tail.improved(close, fine(t[close])) if close.size else tail


def _down_to(level: float, ccdf: Probability, t: Floats) -> Values:
    """The tail, an octave at a time. Once it is below `level`, that bounds it from then on."""
    octaves = np.floor(np.log2(t))
    tail = Values.unknown(t.size)
    for octave in np.unique(octaves):
        found = ccdf(t[octaves == octave])
        tail = tail.replaced(octaves == octave, found)
        if (found.value + found.error).max() < level:
            later = octaves > octave
            bound = np.full(np.count_nonzero(later), found.log_value.min() - math.log(2))
            return tail.replaced(later, Values.from_log(bound, 1.0, str(found.route[0])))
    return tail
