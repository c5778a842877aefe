"""A delay plus the service time that follows it, as sums and integrals of positive terms.

So the result is as accurate, relative to its size, as the delay's own curves.
"""

from functools import cached_property

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.point_masses import PointMasses
from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.sums import grouped_sums
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import Curves, service_curves

ROUTE = "convolution"
_FEW_ATOMS = 200  # up to here each atom has a term of its own
_BLOCKS = 64  # of many atoms, each condensed once
_FINENESS, _COARSER = 8, (5, 3)
_FEW_KINKS = 8
_MOST_SPLITS = 40
_TIMES_AT_ONCE = 256
_NOISY = 0.5
# Service times below this share of t count as one atom, since their density may be singular.
_LUMPED = 1e-15


class Convolution:
    """Curves for times above 0, from those of a delay that also answer at 0."""

    def __init__(self, delay: Curves, law: Law, goal: float) -> None:
        self._delay, self._law, self._goal = delay, law, goal
        self._service = service_curves(law)
        self._atoms = PointMasses(*law.atoms())

    def __call__(self, quantity: Quantity, t: Floats) -> Values:
        worthwhile = np.full(t.size, True)
        if not is_discrete(self._law):  # quadrature would labour in vain over the delay's noise
            density = self._delay(Quantity.PDF, t)
            worthwhile = density.relative_error < _NOISY
        times = t[worthwhile]
        batches = (times[i : i + _TIMES_AT_ONCE] for i in range(0, times.size, _TIMES_AT_ONCE))
        found = Values.concatenate([self._batch(quantity, batch) for batch in batches])
        return Values.unknown(t.size).replaced(worthwhile, found)

    def _batch(self, quantity: Quantity, t: Floats) -> Values:
        if is_discrete(self._law):
            served = self._over_atoms(quantity, t)
            return served.plus(self._service(quantity, t)) if quantity is Quantity.CCDF else served
        if quantity is Quantity.PDF:
            lumped = _LUMPED * np.minimum(t, self._law.mean)
            lump = self._law.cdf(lumped) - self._law.cdf(np.zeros(1))
            spread = self._integral(quantity, t, lumped).plus(self._delay(quantity, t).times(lump))
            return spread.plus(self._over_atoms(quantity, t))
        # By parts, so that the law's atoms and the singularities of its density need no care.
        spread = self._integral(quantity, t, np.zeros(t.size))
        return spread.plus(self._delay(quantity, t)) if quantity is Quantity.CCDF else spread

    def _integral(self, quantity: Quantity, t: Floats, least_service: Floats) -> Values:
        """Of the delay's density at u times the service time's curve at t - u.

        Each half of the range is measured from its own end, where it needs the finest steps.
        """

        def integrand(points: Floats, owner: Integers) -> Values:
            rest, by_delay = t[owner % t.size] - points, owner < t.size
            delay = self._delay(Quantity.PDF, np.where(by_delay, points, rest))
            service = self._service(quantity, np.where(by_delay, rest, points))
            error = delay.relative_error + service.relative_error
            return Values.from_log(delay.log_value + service.log_value, error, ROUTE)

        edges = self._edges(t)
        both = np.vstack([edges, np.maximum(edges, least_service[:, None])])
        halves = integrate(integrand, both, rtol=self._goal, max_splits=_MOST_SPLITS)
        return grouped_sums(halves, np.arange(2 * t.size) % t.size, t.size, ROUTE)

    def _edges(self, t: Floats) -> Floats:
        """From 0 to t/2: the law's scale, and either factor's kinks as seen from either end."""
        kinks = self._law.kinks()[:_FEW_KINKS]
        kinks = np.union1d(kinks, np.add.outer(kinks, kinks))
        scales = self._law.mean * 4.0 ** np.arange(6)
        fixed = np.tile([0.0, *scales, *kinks, np.inf], (t.size, 1))
        edges = np.hstack([fixed, t[:, None] - kinks])
        return np.sort(np.clip(edges, 0.0, t[:, None] / 2), axis=1)

    def _over_atoms(self, quantity: Quantity, t: Floats) -> Values:
        """The delay's curve at t - x, weighted over the atoms x up to t."""
        gaps = [self._gaps(quantity, time) for time in t.tolist()]
        if self._atoms.values.size <= _FEW_ATOMS:
            return self._weighted(quantity, gaps)
        best, *others = (
            self._weighted(quantity, [_condensed(masses, fineness) for masses in gaps])
            for fineness in (_FINENESS, *_COARSER)
        )
        changes = [np.abs(np.expm1(other.log_value - best.log_value)) for other in others]
        return best.widened(2 * np.max(changes, axis=0))

    def _gaps(self, quantity: Quantity, t: float) -> PointMasses:
        """The atoms up to t, as the times that each leaves for the delay."""
        values, masses = self._atoms
        stop = int(np.searchsorted(values, t, side="right"))
        whole = stop // self._block_size
        rest = slice(whole * self._block_size, stop)
        parts = [*(self._blocks[:whole] if whole else ()), (values[rest], masses[rest])]
        values, masses = map(np.concatenate, zip(*parts, strict=True))
        # A density is its limit from the right, and t - x must not round to the left of a jump.
        nudge = 2 * EPS * t if quantity is Quantity.PDF else 0.0
        return PointMasses((t - values + nudge)[::-1], masses[::-1])

    def _weighted(self, quantity: Quantity, gaps: list[PointMasses]) -> Values:
        times, masses = map(np.concatenate, zip(*gaps, strict=True))
        owner = np.repeat(np.arange(len(gaps)), [part.values.size for part in gaps])
        terms = self._delay(quantity, times).times(masses) if times.size else Values.unknown(0)
        return grouped_sums(terms, owner, len(gaps), ROUTE)

    @property
    def _block_size(self) -> int:
        return max(self._atoms.values.size // _BLOCKS, 4 * _FEW_ATOMS)

    @cached_property
    def _blocks(self) -> list[PointMasses]:
        values, masses = self._atoms
        size = self._block_size
        return [
            PointMasses(values[i : i + size], masses[i : i + size]).condensed(4 * _FINENESS)
            for i in range(0, values.size - size + 1, size)
        ]


def _condensed(gaps: PointMasses, fineness: int) -> PointMasses:
    return gaps.condensed(fineness) if gaps.values.size > _FEW_ATOMS else gaps
