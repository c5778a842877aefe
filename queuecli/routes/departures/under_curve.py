"""M(x) for an arrival rate that is any function of time."""

from collections.abc import Callable

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.values import Values
from queuecli.routes.departures.areas import (
    law_ccdf,
    law_pdf,
    typical_size,
)
from queuecli.routes.departures.by_atom import atom_departures
from queuecli.routes.departures.rate_curve import RateCurve
from queuecli.routes.departures.remaining import (
    MEASURE_COST,
    Remaining,
    in_batches,
    sum_of_terms,
)

_FEW_KINKS = 32  # that get breakpoints; any more are found by splitting


class UnderCurve(Remaining):
    """The integral as it stands, for a rate function and a law that is not discrete."""

    cost = MEASURE_COST

    def __init__(self, law: Law, curve: RateCurve) -> None:
        self._law, self._curve = law, curve

    def mean(self, x: Floats) -> Values:
        return in_batches(self._mean, x, self.cost)

    def decline(self, x: Floats) -> Values:
        count = self._curve.cells.low.size
        smooth = sum_of_terms(lambda x, cell: self._over_cells(law_pdf, x, cell), x, count)
        if not self._law.atoms()[0].size:
            return smooth
        return smooth.plus(atom_departures(self._law, self._curve, x))

    def _mean(self, x: Floats) -> Values:
        return self._curve.measure.integrate(
            lambda age, point: law_ccdf(self._law, x[point] + age),
            lambda point, cell: self._over_cells(law_ccdf, x[point], cell),
            x.size,
        )

    def _over_cells(
        self, function: Callable[[Law, Floats], Values], x: Floats, cell: Integers
    ) -> Values:
        """The integrals of the rate times a function of the law, one for each point and cell."""

        def integrand(age: Floats, row: Integers) -> Values:
            rate = self._curve.at(age)
            return function(self._law, x[row] + age).times(rate.value).widened(rate.relative_error)

        low, high = self._curve.cells.low[cell, None], self._curve.cells.high[cell, None]
        marks = np.union1d(self._law.kinks()[-_FEW_KINKS:], typical_size(self._law))
        edges = np.hstack([low, np.clip(marks - x[:, None], low, high), high])
        return integrate(integrand, edges, max_splits=100)
