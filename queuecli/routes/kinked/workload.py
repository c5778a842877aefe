"""What all these routes know of a queue, in units of its law's mean.

X(t) is the work that arrives by time t, so that E exp(z (t - X(t))) = exp(t phi(z)).
"""

from abc import abstractmethod
from functools import cached_property, lru_cache
from typing import Protocol, runtime_checkable

import numpy as np

from queuecli.laws.law import Transform
from queuecli.laws.point_masses import FINE, PointMasses
from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable
from queuecli.routes.singularities import cramer_root, real_phi, saddle_point

# A time this close to an atom, relatively, is on it: 0.3 / 0.1 falls short of 3 by one rounding.
SNAP = 3 * EPS
# Where no saddle exists, the contours start this close to the transform's own singularity.
_BESIDE_SINGULARITY = 1 - 1e-13
_MANY_ATOMS = 10_000
_FINENESSES = (FINE, 4 * FINE, 16 * FINE)
_PHASE_PER_BIN = 4.0  # at the very end of a line, where the taper has long since begun


@runtime_checkable
class Condensed(Protocol):
    """A law that has condensed its atoms above 0 already, in units of its mean."""

    def condensed_atoms(self) -> PointMasses: ...


class Workload:
    """The atoms of a queue's law and the singularities of its phi, each found once."""

    def __init__(self, queue: Queue) -> None:
        self.queue = queue
        self.load, self.slack = queue.load, queue.slack
        values, masses = queue.law.atoms()
        first = int(values.size > 0 and values[0] == 0)
        self.zero_mass = float(masses[:first].sum())
        self.jump_rate = self.load * (1 - self.zero_mass)
        self.atoms = PointMasses(values[first:] / queue.law.mean, masses[first:])  # above 0
        self.only_atoms = is_discrete(queue.law)

    @cached_property
    def pole(self) -> float:
        """The rightmost singularity of the tails' kernels."""
        if self.slack < 0:
            return 0.0
        root = cramer_root(self.queue)
        return -self.queue.law.decay_rate * _BESIDE_SINGULARITY if root is None else root

    @cached_property
    def saddle(self) -> float:
        """Where phi is least on the real axis."""
        point = saddle_point(self.queue)
        return self.pole if point is None else point

    @cached_property
    def least_phi(self) -> float:
        return real_phi(self.queue, self.saddle) if self.saddle else 0.0

    def atoms_up_to(self, height: float, longest: float) -> PointMasses:
        """The atoms, or fewer that a line of this height cannot tell from them by that time."""
        values = self.atoms.values
        if values.size > _MANY_ATOMS:
            for fineness in _FINENESSES:
                if height * min(values[-1], longest) <= _PHASE_PER_BIN * fineness:
                    if fineness not in self._condensed:
                        self._condensed[fineness] = self.atoms.condensed(fineness)
                    return self._condensed[fineness]
        return self.atoms

    @cached_property
    def _condensed(self) -> dict[int, PointMasses]:
        law = self.queue.law
        return {FINE: law.condensed_atoms()} if isinstance(law, Condensed) else {}

    def phi(self, z: Complexes, g: Transform) -> tuple[Complexes, Floats]:
        """phi in the form that cancels least, and the size of that form's parts."""
        near_size = np.abs(self.slack * z) + self.load * np.abs(g.remainder)
        far_size = np.abs(z) + self.load * np.abs(g.complement)
        phi = np.where(near_size < far_size, self.queue.phi(z, g), z - self.load * g.complement)
        return phi, np.minimum(near_size, far_size)


@lru_cache(maxsize=2)
def workload_of(queue: Queue) -> Workload:
    return Workload(queue)


class KinkedRoute(Route):
    """A route that treats the three quantities alike, and works in units of the law's mean."""

    def __init__(self, queue: Queue, variable: Variable) -> None:
        super().__init__(queue, variable)
        self.work = workload_of(queue)
        self.unit = queue.law.mean

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return queue.law.kinks().size > 0

    def ccdf(self, t: Floats) -> Values:
        return self.evaluate(Quantity.CCDF, t)

    def cdf(self, t: Floats) -> Values:
        return self.evaluate(Quantity.CDF, t)

    def pdf(self, t: Floats) -> Values:
        return self.evaluate(Quantity.PDF, t).times(1 / self.unit)

    @abstractmethod
    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        """At times in the user's unit; a density is per mean of the law."""

    @property
    def delay_share(self) -> float:
        """What turns the chance that a system is not empty into this variable's probability.

        That chance is the LIFO wait's, and in the dual the GI/M/1 busy period's (Blanc 2002).
        """
        return 1 / self.queue.load if self.variable is Variable.LIFO_DELAY else 1.0
