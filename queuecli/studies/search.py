"""Finds where a function of one input crosses zero, knowing neither its direction nor its domain.

The function may be flat in places, may jump, and may take whole numbers only.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

_STEPS = 22  # each a larger factor than the last: 2, 4, 8, ... and 1e76 in all
_EDGE_HALVINGS = 32  # towards the edge of the domain: a load gets within about 1e-10 of 1
_LARGEST_WHOLE = 10**9
_RELATIVE_WIDTH = 1e-13
_WIDE = 4  # the ratio of a bracket's ends above which it is halved in logarithms


@dataclass
class Search:
    """`gap` is 0 or less where the target is met, and None outside the domain."""

    gap: Callable[[float], float | None]
    whole: bool = False
    signed: bool = False
    width: float = _RELATIVE_WIDTH  # of the bracket at the end
    tried: dict[float, float | None] = field(default_factory=dict)

    def valid_near(self, guess: float) -> float | None:
        """A point of the domain, looked for on both sides of the guess."""
        pairs = zip(self._outward(guess, -1), self._outward(guess, +1), strict=True)
        candidates = [self._rounded(guess), *(point for pair in pairs for point in pair)]
        return next((point for point in candidates if self._at(point) is not None), None)

    def crossing(self, start: float) -> tuple[float, float] | None:
        """Two neighbouring points: the first meets the target and the second does not."""
        here, above = self._at(start), self._at(next(self._outward(start, +1)))
        assert here is not None
        nearer_above = above is not None and (above * here <= 0 or abs(above) <= abs(here))
        for direction in (+1, -1) if nearer_above else (-1, +1):
            if bracket := self._walk(start, direction):
                return self._narrowed(*sorted(bracket, key=self._meets, reverse=True))
        return None

    def _at(self, point: float) -> float | None:
        if point not in self.tried:
            self.tried[point] = self.gap(point)
        return self.tried[point]

    def _meets(self, point: float) -> bool:
        gap = self._at(point)
        return gap is not None and gap <= 0

    def _rounded(self, point: float) -> float:
        return min(round(point), _LARGEST_WHOLE) if self.whole else point

    def _outward(self, start: float, direction: int) -> Iterator[float]:
        point = max(start, 1) if self.whole else start
        for step in range(1, _STEPS + 1):
            if self.signed:
                point += direction * 2.0 ** (step - 2)
            else:
                point = min(max(point * 2.0 ** (direction * step), 1e-300), 1e300)
            yield self._rounded(point)

    def _walk(self, start: float, direction: int) -> tuple[float, float] | None:
        """Step away from the start until the target is crossed or the domain ends."""
        inside = start
        for point in self._outward(start, direction):
            if self._at(point) is None:
                return self._walk_to_edge(inside, point)
            if self._meets(point) != self._meets(inside):
                return inside, point
            inside = point
        return None

    def _walk_to_edge(self, inside: float, outside: float) -> tuple[float, float] | None:
        for _ in range(_EDGE_HALVINGS):
            point = self._middle(inside, outside)
            if self._at(point) is None:
                outside = point
            elif self._meets(point) != self._meets(inside):
                return inside, point
            else:
                inside = point
        return None

    def _middle(self, one: float, other: float) -> float:
        middle = math.sqrt(one) * math.sqrt(other) if _is_wide(one, other) else (one + other) / 2
        return self._rounded(middle)

    def _narrowed(self, met: float, missed: float) -> tuple[float, float]:
        def probe(point: float) -> float:
            nonlocal met, missed
            met, missed = (point, missed) if self._meets(point) else (met, point)
            gap = self._at(point)
            # An exact zero would stop the search inside a flat stretch, short of its end.
            return 1.0 if gap is None else gap or -1e-300

        while abs(met - missed) > 1 if self.whole else _is_wide(met, missed):
            probe(self._middle(met, missed))
        if not self.whole:
            from scipy.optimize import brentq

            smallest = self.width if self.signed else math.ulp(0.0)
            brentq(probe, met, missed, xtol=smallest, rtol=self.width, maxiter=200, disp=False)
        return met, missed


def _is_wide(one: float, other: float) -> bool:
    return 0 < _WIDE * min(one, other) < max(one, other)
