"""What an order of service must tell about its customers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import ClassVar

from queuecli.approximations.waits import Logs
from queuecli.laws.law import Law
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import Curves
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import real_phi, saddle_point

# The documented floor for what has to be inverted through a law's atoms or kinks.
KINKED_TOLERANCE = 1e-4
MARGIN = 10.0  # by which the routes aim to beat the tolerance


class Discipline(ABC):
    """A customer is delayed if the wait is positive, and the delay is the wait given that.

    All curves answer at every finite time from 0 on.
    """

    name: ClassVar[str]  # as in a scenario
    words: ClassVar[str]
    # What the wait is, where that needs saying.
    definition: ClassVar[str] = ""

    delayed: float  # the share of the customers
    undelayed: float

    def __init__(self, queue: Queue, tolerance: float, margin: float = MARGIN) -> None:
        self.queue, self.tolerance = queue, tolerance
        # The relative error at which no further route is tried.
        self.goal = max(tolerance / margin, 1e-11)

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return max(law.busy_tolerance, KINKED_TOLERANCE if law.kinks().size else 0.0)

    @abstractmethod
    def delay(self) -> Curves: ...

    @abstractmethod
    def delay_moment(self, order: int) -> Values: ...

    @abstractmethod
    def response(self, delayed_only: bool) -> Curves: ...

    @abstractmethod
    def response_moment(self, order: int, delayed_only: bool) -> Values: ...

    @abstractmethod
    def response_variance(self, delayed_only: bool) -> Values | None:
        """Free of cancellation where the service is nearly constant; None to use the moments."""

    def is_dear(self, variable: str) -> bool:
        """Whether each new octave of times, and each further digit, costs far more than a call."""
        return False

    def approximations(self) -> Mapping[str, Callable[[], Logs]]:
        """Of the wait, over all customers."""
        return {}

    def _branch_point(self) -> float:
        """Of the busy period's transform; 0 for a tail that has none further left."""
        z = saddle_point(self.queue)
        return 0.0 if z is None else real_phi(self.queue, z)
