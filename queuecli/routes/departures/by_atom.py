"""M(x) for a law that has only atoms."""

from functools import cached_property

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats, Integers
from queuecli.numerics.measure import Cells, Measure
from queuecli.numerics.values import Values
from queuecli.routes.departures.pieces import PIECES_PER_BLOCK
from queuecli.routes.departures.rate_curve import RateCurve
from queuecli.routes.departures.remaining import (
    MEASURE_COST,
    Arrivals,
    Remaining,
    in_batches,
    sum_of_terms,
)


class ByAtom(Remaining):
    """The integral the other way round: each atom s holds the arrivals younger than s - x."""

    def __init__(self, law: Law, arrivals: Arrivals) -> None:
        self._law, self._arrivals = law, arrivals
        self._values, self._probabilities = law.atoms()
        self._in_blocks = isinstance(arrivals, RateCurve) and self._values.size > MEASURE_COST
        self.cost = 4 * MEASURE_COST if self._in_blocks else self._values.size

    def mean(self, x: Floats) -> Values:
        if not self._in_blocks:
            return sum_of_terms(self._share, x, self._values.size)
        return in_batches(self._mean_by_blocks, x, self.cost)

    def decline(self, x: Floats) -> Values:
        return atom_departures(self._law, self._arrivals, x)

    @cached_property
    def _measure(self) -> Measure:
        values, masses = self._values, self._probabilities
        cells = Cells(values, values, values[:, None], masses[:, None], np.zeros(values.size))
        return Measure(cells, PIECES_PER_BLOCK)

    def _share(self, x: Floats, atom: Integers) -> Values:
        return self._arrivals.younger_than(self._values[atom] - x).times(self._probabilities[atom])

    def _mean_by_blocks(self, x: Floats) -> Values:
        return self._measure.integrate(
            lambda value, point: self._arrivals.younger_than(value - x[point]),
            lambda point, atom: self._share(x[point], atom),
            x.size,
        )


def atom_departures(law: Law, arrivals: Arrivals, x: Floats) -> Values:
    """The rate at which customers whose service is an atom of the law leave."""
    values, probabilities = law.atoms()

    def share(x: Floats, atom: Integers) -> Values:
        return arrivals.at(values[atom] - x).times(probabilities[atom])

    return sum_of_terms(share, x, values.size)
