"""What a route is: one way to compute some of a queue's basic distributions."""

from abc import ABC, abstractmethod
from enum import Enum, auto
from typing import ClassVar

from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.queue import Queue


class Variable(Enum):
    """The basic variables. A delay is the wait of a customer who finds the server busy."""

    BUSY_PERIOD = auto()
    FIFO_DELAY = auto()
    LIFO_DELAY = auto()
    GIM1_BUSY_PERIOD = auto()  # of the GI/M/1 queue whose dual is given
    NUMBER_SERVED = auto()  # a count, so not for `Solver`: its model picks the routes


class Route(ABC):
    """A way to compute one variable of one queue; it may keep what it sets up between calls.

    Times are flat arrays, finite, above 0 and in the user's unit, as densities are. A route
    declines a point by answering with an infinite error, and the next route then gets it.
    NumPy's warnings are off while it runs.
    """

    name: ClassVar[str]
    # A point whose relative error is below this goes to no later route.
    settled: ClassVar[float] = 1e-10

    def __init__(self, queue: Queue, variable: Variable) -> None:
        self.queue = queue
        self.variable = variable

    @classmethod
    @abstractmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        """Whether the law has what this route needs. It is asked often, so it must be cheap."""

    def ccdf(self, t: Floats) -> Values:
        return Values.unknown(t.size)

    def cdf(self, t: Floats) -> Values:
        """Asked for only where one minus the ccdf has lost digits."""
        return Values.unknown(t.size)

    def pdf(self, t: Floats) -> Values:
        return Values.unknown(t.size)
