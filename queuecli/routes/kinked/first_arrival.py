"""The sharpest singularities of each quantity, which a line integral would only blur.

They come from the paths on which one service alone fills the time t. They are taken out of the
transform and put back in closed form, so the law's own atoms and kinks cost no accuracy.
"""

import math
from functools import cached_property

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.routes.kinked.contour import Integrand
from queuecli.routes.kinked.starts import Start
from queuecli.routes.kinked.workload import SNAP
from queuecli.routes.route import Variable


class FirstArrival:
    """The term factor * exp(-rate t) * f(t), where f is a simple function of the law."""

    def __init__(self, start: Start, variable: Variable) -> None:
        work = self.work = start.work
        self.start, self.variable = start, variable
        self._busy = variable is Variable.BUSY_PERIOD
        fifo, dual = variable is Variable.FIFO_DELAY, variable is Variable.GIM1_BUSY_PERIOD
        self.rate = 0.0 if fifo else work.jump_rate
        self._factor = work.slack if fifo else work.load if dual else float(start.weights[0])
        # Sums over the atoms gather rounding as a random walk does.
        self.relative_error = EPS * (32 + math.sqrt(work.atoms.values.size))

    def exists(self, quantity: Quantity) -> bool:
        """Without atoms, a wait's probabilities are smooth enough as they are."""
        if self._busy:
            return self._factor > 0
        return quantity is Quantity.PDF or self.work.atoms.values.size > 0

    def integrand(
        self, quantity: Quantity, z: Complexes, g: Transform, atoms: Transform
    ) -> Integrand:
        """From the transforms of the law and of its atoms above 0."""
        if self._busy and quantity is Quantity.PDF:
            kernel = g.value - atoms.value - self.work.zero_mass
        elif self._busy and quantity is Quantity.CDF:
            kernel = g.value / z
        elif self._busy or quantity is Quantity.PDF:
            kernel = g.complement / z
        else:
            kernel = (atoms.remainder if quantity is Quantity.CCDF else atoms.complement) / z / z
        kernel = self._factor * kernel
        return Integrand(z - self.rate, np.abs(z) + self.rate, kernel, np.abs(kernel))

    def log_value(self, quantity: Quantity, t: Floats) -> Floats:
        """At times in the user's unit."""
        law = self.work.queue.law
        if self._busy and quantity is Quantity.PDF:
            logs = np.log(law.pdf(t) * law.mean)
        elif self._busy or quantity is Quantity.PDF:
            on_atoms = t * (1 + SNAP) if self.work.atoms.values.size else t
            ended = self._busy and quantity is Quantity.CDF
            logs = np.log(law.cdf(on_atoms)) if ended else law.logccdf(on_atoms)
        else:
            logs = np.log(self._split_mean(quantity, t / law.mean))
        total: Floats = logs + np.log(self._factor) - self.rate * t / law.mean
        return total

    def _split_mean(self, quantity: Quantity, t: Floats) -> Floats:
        """Over the atoms, E (S - t)^+ for a ccdf and E min(S, t) for a cdf."""
        values = self.work.atoms.values
        following = np.searchsorted(values, t)
        mass_above, excess = (column[following] for column in self._from_above)
        if quantity is Quantity.CDF:
            return self._mean_below[following] + t * mass_above
        distance: Floats = values[np.minimum(following, values.size - 1)] - t
        return excess + mass_above * distance

    @cached_property
    def _from_above(self) -> tuple[Floats, Floats]:
        """P(S >= x) and E (S - x)^+ at each atom x and then at infinity, as positive sums."""
        values, masses = self.work.atoms
        mass, excess = np.zeros((2, values.size + 1))
        np.cumsum(masses[::-1], out=mass[-2::-1])
        excess[:-2] = np.cumsum((np.diff(values) * mass[1:-1])[::-1])[::-1]
        return mass, excess

    @cached_property
    def _mean_below(self) -> Floats:
        values, masses = self.work.atoms
        return np.append(0.0, np.cumsum(values * masses))
