"""A busy period that several customers begin, by the routes for laws with atoms or kinks."""

import numpy as np

from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import Curves, best_of
from queuecli.routes.kinked.atom_sums import FiniteSum
from queuecli.routes.kinked.lattice import Lattice
from queuecli.routes.kinked.starts import Start
from queuecli.routes.kinked.tapered import TaperedLine
from queuecli.routes.route import Variable


def clearing_curves(start: Start) -> Curves:
    """For times above 0."""
    queue = start.work.queue
    line = TaperedLine(queue, Variable.BUSY_PERIOD, start)

    def by_line(quantity: Quantity, t: Floats) -> Values:
        return line.pdf(t) if quantity is Quantity.PDF else line.evaluate(quantity, t)

    if not is_discrete(queue.law):
        return by_line
    lattice, finite = (kind(queue, Variable.BUSY_PERIOD, start) for kind in (Lattice, FiniteSum))

    def by_lattice(quantity: Quantity, t: Floats) -> Values:
        tail = lattice.ccdf(t)
        if quantity is Quantity.CCDF:
            return tail
        known = np.isfinite(tail.relative_error)
        return tail.replaced(known, tail[known].complement())

    return best_of(by_lattice, finite.evaluate, by_line, goal=queue.law.busy_tolerance / 100)
