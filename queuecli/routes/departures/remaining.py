"""M(x): the mean number of customers still in service x after the horizon.

By (2.1) of Goldberg and Whitt (2007) it is the integral over ages u of rate(u) P(S > x + u). The
number itself is Poisson, so the last departure has the cdf exp(-M(x)).
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from typing import Protocol, runtime_checkable

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.measure import Cells, Measure
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.sums import grouped_sums
from queuecli.numerics.values import Values
from queuecli.routes.departures.areas import (
    areas_of,
    is_discrete,
    law_ccdf,
    law_pdf,
    typical_size,
)
from queuecli.routes.departures.broken_line import MOST_KINKS, BrokenLine
from queuecli.routes.departures.pieces import PIECES_PER_BLOCK, Pieces
from queuecli.routes.departures.rate_curve import RateCurve

Arrivals = Pieces | RateCurve

_TERMS_AT_ONCE = 200_000  # caps the memory of the arrays of points by terms
_MEASURE_COST = 500  # the values of a function that a search through a measure takes
_FEW_KINKS = 32


@runtime_checkable
class HasComponents(Protocol):
    @property
    def components(self) -> Sequence[Law]: ...

    @property
    def weights(self) -> Floats: ...


class Remaining(ABC):
    """M and its rate of decline, at flat arrays of finite times."""

    cost: int  # about how many terms one point takes

    @abstractmethod
    def mean(self, x: Floats) -> Values: ...

    @abstractmethod
    def decline(self, x: Floats) -> Values:
        """Minus the slope of M, from the right: the rate of departures."""

    def broken_line(self) -> BrokenLine | None:
        """M as a whole, if it is straight between kinks that are few enough to list."""
        return None


def remaining(law: Law, arrivals: Arrivals) -> Remaining:
    """The quickest way to M for this law and these arrivals."""
    if arrivals.total == 0:
        return Nobody()
    if isinstance(law, HasComponents):
        parts = zip(law.weights, law.components, strict=True)
        return _Superposed([(share, remaining(part, arrivals)) for share, part in parts])
    if isinstance(arrivals, RateCurve):
        return _ByAtom(law, arrivals) if is_discrete(law) else _UnderCurve(law, arrivals)
    return _Discrete(law, arrivals) if is_discrete(law) else _ByPiece(law, arrivals)


def in_batches(function: Callable[[Floats], Values], x: Floats, cost: int) -> Values:
    size = max(_TERMS_AT_ONCE // cost, 1)
    return Values.concatenate([function(x[i : i + size]) for i in range(0, x.size, size)])


def sum_of_terms(term: Callable[[Floats, Integers], Values], x: Floats, count: int) -> Values:
    """At each point, the sum of `count` terms, given as a function of points and their indices."""
    if count == 1:
        return term(x, np.zeros(x.size, dtype=np.intp))

    def sums(x: Floats) -> Values:
        point, index = np.divmod(np.arange(x.size * count), count)
        terms = term(x[point], index)
        return grouped_sums(terms, point, x.size, terms.route[0])

    return in_batches(sums, x, count)


class Nobody(Remaining):
    cost = 1

    def mean(self, x: Floats) -> Values:
        return Values.from_relative(np.zeros(x.size), 0.0, "closed-form")

    decline = mean


class _Superposed(Remaining):
    """Each component of a mixture serves its own Poisson stream, (2.14)."""

    def __init__(self, parts: list[tuple[float, Remaining]]) -> None:
        self._parts = parts
        self.cost = sum(part.cost for _, part in parts)

    def mean(self, x: Floats) -> Values:
        return reduce(Values.plus, (part.mean(x).times(share) for share, part in self._parts))

    def decline(self, x: Floats) -> Values:
        return reduce(Values.plus, (part.decline(x).times(share) for share, part in self._parts))


class _ByPiece(Remaining):
    """Each piece adds its rate times an area under the ccdf, (2.7)."""

    def __init__(self, law: Law, pieces: Pieces) -> None:
        self._law, self._pieces, self._areas = law, pieces, areas_of(law)
        self._in_blocks = pieces.age.size > PIECES_PER_BLOCK and not is_discrete(law)
        self.cost = _MEASURE_COST if self._in_blocks else pieces.age.size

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
        between = probability_between(self._law, x + pieces.age[piece], pieces.width[piece])
        return between.times(pieces.rate[piece])


class _ByAtom(Remaining):
    """The integral the other way round: each atom s holds the arrivals younger than s - x."""

    def __init__(self, law: Law, arrivals: Arrivals) -> None:
        self._law, self._arrivals = law, arrivals
        self._values, self._probabilities = law.atoms()
        self._in_blocks = isinstance(arrivals, RateCurve) and self._values.size > _MEASURE_COST
        self.cost = 4 * _MEASURE_COST if self._in_blocks else self._values.size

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


class _Discrete(_ByPiece):
    """A discrete law and pieces: the sum runs over whichever of the two are fewer."""

    def __init__(self, law: Law, pieces: Pieces) -> None:
        self._values, self._probabilities = law.atoms()
        super().__init__(law, pieces.reaching(self._values[-1]))
        few_atoms = self._values.size <= max(self.cost, PIECES_PER_BLOCK)
        self._by_atom = _ByAtom(law, self._pieces) if few_atoms else None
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


class _UnderCurve(Remaining):
    """The integral as it stands, for a rate function and a law that is not discrete."""

    cost = _MEASURE_COST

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


def atom_departures(law: Law, arrivals: Arrivals, x: Floats) -> Values:
    """The rate at which customers whose service is an atom of the law leave."""
    values, probabilities = law.atoms()

    def share(x: Floats, atom: Integers) -> Values:
        return arrivals.at(values[atom] - x).times(probabilities[atom])

    return sum_of_terms(share, x, values.size)


def probability_between(law: Law, start: Floats, width: Floats) -> Values:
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
    # A density of 0 is exact only if the ccdf beside it has not underflowed as well.
    sound = (near.value[narrow] > 1e-250) | (direct.value > 1e-250 * width[narrow])
    return found.improved(narrow[sound], direct[sound])
