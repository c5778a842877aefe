"""M(x) for an arrival rate that is piecewise constant."""

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete, known_by_transform
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.values import Values
from queuecli.routes.departures.areas import (
    areas_of,
    law_ccdf,
    law_pdf,
)
from queuecli.routes.departures.broken_line import MOST_KINKS, BrokenLine
from queuecli.routes.departures.by_atom import ByAtom
from queuecli.routes.departures.pieces import PIECES_PER_BLOCK, Pieces
from queuecli.routes.departures.remaining import (
    MEASURE_COST,
    Remaining,
    in_batches,
    sum_of_terms,
)


class ByPiece(Remaining):
    """Each piece adds its rate times an area under the ccdf, (2.7)."""

    def __init__(self, law: Law, pieces: Pieces) -> None:
        self._law, self._pieces, self._areas = law, pieces, areas_of(law)
        many = pieces.age.size > PIECES_PER_BLOCK
        self._in_blocks = many and not (is_discrete(law) or known_by_transform(law))
        self.cost = MEASURE_COST if self._in_blocks else pieces.age.size

    def mean(self, x: Floats) -> Values:
        if not self._in_blocks:
            return sum_of_terms(self._share, x, self._pieces.age.size)
        return in_batches(self._mean_by_blocks, x, self.cost)

    def decline(self, x: Floats) -> Values:
        return sum_of_terms(self._decline_share, x, self._pieces.age.size)

    def _share(self, x: Floats, piece: Integers) -> Values:
        pieces = self._pieces
        return self._areas(x + pieces.age[piece], pieces.width[piece]).times(pieces.rate[piece])

    def _mean_by_blocks(self, x: Floats) -> Values:
        return self._pieces.measure.integrate(
            lambda age, point: law_ccdf(self._law, x[point] + age),
            lambda point, piece: self._share(x[point], piece),
            x.size,
        )

    def _decline_share(self, x: Floats, piece: Integers) -> Values:
        pieces = self._pieces
        between = _probability_between(self._law, x + pieces.age[piece], pieces.width[piece])
        return between.times(pieces.rate[piece])


class DiscreteByPiece(ByPiece):
    """A discrete law and pieces: the sum runs over whichever of the two are fewer."""

    def __init__(self, law: Law, pieces: Pieces) -> None:
        self._values, self._probabilities = law.atoms()
        super().__init__(law, pieces.reaching(self._values[-1]))
        few_atoms = self._values.size <= max(self.cost, PIECES_PER_BLOCK)
        self._by_atom = ByAtom(law, self._pieces) if few_atoms else None
        self.cost = min(self.cost, self._values.size)

    def mean(self, x: Floats) -> Values:
        return self._by_atom.mean(x) if self._by_atom else super().mean(x)

    def broken_line(self) -> BrokenLine | None:
        ages, changes = self._pieces.changes
        if self._values.size * ages.size > MOST_KINKS:
            return None
        times = np.subtract.outer(self._values, ages).ravel()
        bends = np.outer(self._probabilities, changes).ravel()
        return BrokenLine.from_bends(times, bends, self.mean)


def _probability_between(law: Law, start: Floats, width: Floats) -> Values:
    """P(start < S <= start + width), also where the two ccdfs agree to many digits."""
    end = start + width
    near = law_ccdf(law, start)
    far = np.where(np.isinf(end), -np.inf, law.logccdf(np.where(np.isinf(end), start, end)))
    gap = np.nan_to_num(far - near.log_value, nan=-np.inf, neginf=-np.inf)
    # The logarithm of a ccdf near 1 is good to its own last digits, not only to those of 1.
    gap_error = 32 * EPS * np.abs(near.log_value) * np.exp(gap)
    share = Values.from_absolute(-np.expm1(gap), np.nan_to_num(gap_error), "")
    found = near.times(share.value).widened(share.relative_error)
    marks = law.kinks()
    smooth = np.searchsorted(marks, start, "right") == np.searchsorted(marks, end, "right")
    narrow = np.flatnonzero(smooth & (found.relative_error > 1e-12) & np.isfinite(end))
    direct = integrate(
        lambda offset, row: law_pdf(law, start[narrow[row]] + offset),
        np.column_stack([np.zeros(narrow.size), width[narrow]]),
        max_splits=50,
    )
    return found.improved(narrow, direct)
