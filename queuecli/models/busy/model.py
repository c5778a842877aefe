"""What a busy period offers, whichever of its variables is in view."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from queuecli.approximations.renewal import exact_heavy_traffic_constant
from queuecli.approximations.tail_parameters import TailParameters, tail_parameters
from queuecli.distribution.approximation import Formulas
from queuecli.distribution.exact import Distribution
from queuecli.distribution.points import as_counts, as_times
from queuecli.errors import InputError, UndefinedError
from queuecli.estimate import Estimate
from queuecli.laws.support import is_discrete
from queuecli.models.busy.system import System
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.joint import served_within
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver


class BusyModel(Distribution):
    """The distribution of one variable of a busy period, and the queue's own quantities."""

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(tolerance)
        self._system = system

    def pmf(self, n: ArrayLike) -> Estimate:
        """P(N = n), for the number served."""
        counts = as_counts(n)
        return self._publish(self._at(counts, self._pmf, 0.0), counts.shape, probability=True)

    def tail_parameters(self) -> TailParameters:
        """zeta, tau, alpha and beta of Abate and Whitt (1995), for M/G/1."""
        return tail_parameters(self._system.plain("the tail's root equation"))

    def emptiness(self, t: ArrayLike) -> Estimate:
        """P00(t): the chance that an M/G/1 queue that is empty at time 0 is empty at time t."""
        times, slack = as_times(t), self._system.poisson("emptiness").slack
        return self._publish(self._at(times, self._emptiness, slack), times.shape, probability=True)

    def joint_cdf(self, counts: ArrayLike, times: ArrayLike) -> Estimate:
        """P(N = n, B <= t) for each count n with each time t, Blanc (2002), (50)."""
        queue = self._system.plain("the joint law")
        n, t = as_counts(counts), as_times(times)
        with np.errstate(all="ignore"):
            rows = [served_within(queue, int(count), t.ravel()) for count in n.flat]
        return self._publish(Values.concatenate(rows), n.shape + t.shape, probability=True)

    def parameters(self) -> dict[str, object]:
        return self._system.parameters()

    def describe(self) -> str:
        return f"the {self.variable} {self.symbol} of {self._system.describe()}"

    def _pmf(self, n: Floats) -> Values:
        raise UndefinedError("pmf is for a count; set variable to number-served")

    def _time_scale(self) -> float:
        return self._system.queue.law.mean

    def _quantities(self) -> dict[str, Callable[..., Estimate]]:
        tail = {
            name: partial(self._tail_parameter, name) for name in ("zeta", "tau", "alpha", "beta")
        }
        return super()._quantities() | {
            **tail,
            "pmf": self.pmf,
            "emptiness": self.emptiness,
            "joint-cdf": self._joint_cdf_at,
            "b0": self._heavy_traffic_constant,
        }

    @cached_property
    def _lifo_delay(self) -> Solver:
        return Solver(self._system.queue, Variable.LIFO_DELAY)

    def _emptiness(self, t: Floats) -> Values:
        """P00(t) = 1 - rho + P(W > t) under LIFO, Abate and Whitt (1997), (2.7)."""
        queue, later = self._system.queue, t > 0
        idle = Values.from_relative(np.full(later.sum(), queue.slack), EPS + queue.slack_error, "")
        found = self._lifo_delay.ccdf(t[later]).times(queue.load).plus(idle)
        return Values.exact(np.ones(t.size)).replaced(later, found)

    def _tail_parameter(self, name: str) -> Estimate:
        found = self.tail_parameters()
        values = Values.from_relative(vars(found)[name], found.relative_error, "root-equation")
        return self._publish(values, ())

    def _joint_cdf_at(self, points: tuple[ArrayLike, ArrayLike]) -> Estimate:
        if not isinstance(points, tuple | list) or len(points) != 2:
            raise InputError("joint-cdf needs both counts and times", key="quantities")
        return self.joint_cdf(*points)

    def _heavy_traffic_constant(self) -> Estimate:
        system = self._system
        arrivals = system.dual.law if system.interarrival else None
        constant = exact_heavy_traffic_constant(arrivals)
        return self._publish(Values.from_relative(constant, 8 * EPS, CLOSED_FORM), ())


def require_density(system: System) -> None:
    law = system.queue.law
    if is_discrete(law):
        raise UndefinedError(
            f"with {law.name} service the busy period takes only separate values, so it has no"
            " density; ask for its ccdf"
        )


def needing(assumption: str, names: Iterable[str]) -> dict[str, Callable[..., Formulas]]:
    """Methods that the busy period has elsewhere, so that here they are undefined, not unknown."""

    def refuse(**settings: float) -> Formulas:
        raise UndefinedError(f"this approximation needs {assumption}")

    return dict.fromkeys(names, refuse)


def each_once(function: Callable[[float], Values], points: Floats) -> Values:
    """A function of one point, at many, some of which may be the same."""
    distinct, places = np.unique(points, return_inverse=True)
    return Values.concatenate([function(float(point)) for point in distinct])[places]
