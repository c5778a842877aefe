"""The route of last resort: Euler inversion to the right of the imaginary axis.

It asks nothing of a law but its transform there. In return its error in a right tail is absolute,
at about 1e-13.
"""

import math
from functools import cached_property, partial

import numpy as np

from queuecli.numerics.arrays import Floats
from queuecli.numerics.inversion import invert
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.general.revivals import Revivals
from queuecli.routes.general.transforms import transformed
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

_MOST_TERMS = 2048
# At a kink the sum converges only like a power of the number of terms, so more are of little use,
# and its last changes say little about what is left.
_TERMS_WITH_KINKS = 64
_CAUTION_WITH_KINKS = 10.0


class EulerInversion(Route):
    name = "general-euler"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return True

    def ccdf(self, t: Floats) -> Values:
        return self._invert(Quantity.CCDF, t / self.queue.law.mean)

    def cdf(self, t: Floats) -> Values:
        return self._invert(Quantity.CDF, t / self.queue.law.mean)

    def pdf(self, t: Floats) -> Values:
        return self._invert(Quantity.PDF, t / self.queue.law.mean).times(1 / self.queue.law.mean)

    @cached_property
    def _revivals(self) -> Revivals:
        return Revivals(self.queue, self.variable)

    def _invert(self, quantity: Quantity, t: Floats) -> Values:
        has_kinks = self.queue.law.kinks().size > 0
        most = _TERMS_WITH_KINKS if has_kinks else _MOST_TERMS
        needed = np.full(t.size, most) if has_kinks else self._revivals.highest(t) * t / math.pi
        transform = partial(transformed, self.queue, self.variable)
        found = invert(transform, quantity, t, np.nan_to_num(needed), most)
        ripples = self._revivals.beyond(
            t, found.terms * math.pi / t, in_density=quantity is Quantity.PDF
        )
        error = found.noise + found.truncation * (_CAUTION_WITH_KINKS if has_kinks else 1.0)
        error += np.exp(np.log(ripples) - found.log_unit)
        return found.with_error(error, self.name)
