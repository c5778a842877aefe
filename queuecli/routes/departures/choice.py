"""The quickest way to M(x) for a given law and given arrivals."""

from collections.abc import Sequence
from functools import reduce
from typing import Protocol, runtime_checkable

from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.departures.by_atom import ByAtom
from queuecli.routes.departures.by_piece import ByPiece, DiscreteByPiece
from queuecli.routes.departures.rate_curve import RateCurve
from queuecli.routes.departures.remaining import (
    Arrivals,
    Nobody,
    Remaining,
)
from queuecli.routes.departures.under_curve import UnderCurve


@runtime_checkable
class HasComponents(Protocol):
    @property
    def components(self) -> Sequence[Law]: ...

    @property
    def weights(self) -> Floats: ...


def remaining(law: Law, arrivals: Arrivals) -> Remaining:
    if arrivals.total == 0:
        return Nobody()
    if isinstance(law, HasComponents):
        parts = zip(law.weights, law.components, strict=True)
        return _Superposed([(share, remaining(part, arrivals)) for share, part in parts])
    if isinstance(arrivals, RateCurve):
        return ByAtom(law, arrivals) if is_discrete(law) else UnderCurve(law, arrivals)
    return DiscreteByPiece(law, arrivals) if is_discrete(law) else ByPiece(law, arrivals)


class _Superposed(Remaining):
    """Each component of a mixture serves its own Poisson stream, (2.14)."""

    def __init__(self, parts: list[tuple[float, Remaining]]) -> None:
        self._parts = parts
        self.cost = sum(part.cost for _, part in parts)

    def mean(self, x: Floats) -> Values:
        return reduce(Values.plus, (part.mean(x).times(share) for share, part in self._parts))

    def decline(self, x: Floats) -> Values:
        return reduce(Values.plus, (part.decline(x).times(share) for share, part in self._parts))
