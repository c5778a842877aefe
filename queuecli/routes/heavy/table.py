"""The panels of one contour, lengthened and split as the times asked for require."""

import math
from itertools import pairwise

import numpy as np

from queuecli.numerics.arrays import Flags, Floats, Integers
from queuecli.numerics.values import Values
from queuecli.routes.heavy.contour import Contour
from queuecli.routes.heavy.panels import Panels, Shares
from queuecli.routes.route import Variable

Stretch = tuple[float, float]

_TOLERANCE = 2e-14  # of one panel, relative to the integral
_DECAY = 38.0  # the e-folds of exp(t z) that a new ray covers
_LEAST_X = 1e-306
_GRADING = 8.0  # the ratio of neighbouring panels next to the corner
_MOST_ROUNDS = 80
_NEW_PANELS, _NEW_PANELS_PER_TIME = 400, 30  # the most that one call may add
_PANELS_KEPT = 1000
# Past this noise the value has no digits. Its logarithm still has, but for the peak's width.
_BLURRED = 0.01
_LOG_WIDTH = 50.0


class Table:
    def __init__(self, contour: Contour, variable: Variable, finest: float) -> None:
        """`finest` is the length of the panels at the corner, where a pole may be that near."""
        self.contour, self._variable, self._finest = contour, variable, finest
        self._deepest = math.log(_LEAST_X) - math.log(contour.corner)
        self._panels: Panels | None = None

    def integrate(self, t: Floats, form: int, route: str) -> Values:
        panels = self._covering(t)
        most = len(panels) + _NEW_PANELS + _NEW_PANELS_PER_TIME * t.size
        for rounds_left in range(_MOST_ROUNDS, -1, -1):
            shares = panels.integrate(t, form)
            total, size, noise = (
                np.bincount(shares.time, part, t.size).astype(float)
                for part in (shares.value, shares.size, shares.noise)
            )
            goal = np.maximum(_TOLERANCE * np.abs(total), np.minimum(noise, _BLURRED * size) / 10)
            before, after = _beyond_ends(panels, t, form, shares)
            # Splitting cannot make up for a stretch of the cut that is left out.
            useful = np.maximum(goal, before / 10)
            rough = (shares.truncation > useful[shares.time]) & ~shares.swamped
            added = self._additions(panels, bool((before > goal).any()), bool((after > goal).any()))
            if not (rough.any() or added) or not rounds_left or len(panels) > most:
                break
            panels = self._refined(panels, np.unique(shares.panel[rough]), added)
        self._panels = panels if len(panels) <= _PANELS_KEPT else None
        error = noise + before + after + np.bincount(shares.time, shares.truncation, t.size)
        # An unresolved peak may be far higher than any node has seen.
        error[shares.time[rough & (shares.truncation > _BLURRED * size[shares.time])]] = np.inf
        return _values(shares.log_unit, total, size, noise, error, route)

    def _covering(self, t: Floats) -> Panels:
        """The panels so far, out to where exp(t z) is 1 on the cut and has died on the ray."""
        corner = self.contour.corner
        depth = max(-math.log(corner) - math.log(t.max()) - 3, self._deepest)
        reach = math.log1p(_DECAY / (t.min() * corner * math.sin(self.contour.tilt)))
        panels = self._panels
        if panels is None:
            graded = _GRADING ** -np.arange(math.ceil(-math.log(self._finest, _GRADING)))
            start, stop, ends = -1.0, 1.0, [*pairwise(np.hstack([-graded, 0.0, graded[::-1]]))]
        else:
            start, stop, ends = panels.ends[0, 0], panels.ends[-1, 1], []
        ends += self._deeper(start, depth) + _further(stop, reach)
        if panels is None:
            return Panels.build(self.contour, self._variable, np.array(sorted(ends)))
        return self._refined(panels, np.empty(0, dtype=np.intp), ends) if ends else panels

    def _additions(self, panels: Panels, deeper: bool, further: bool) -> list[Stretch]:
        start, stop = panels.ends[0, 0], panels.ends[-1, 1]
        return self._deeper(start, start - deeper) + _further(stop, stop + 2 * further)

    def _deeper(self, start: float, depth: float) -> list[Stretch]:
        """Ever longer panels, since only those near the integrand's one peak need splitting."""
        ends = []
        while start > max(depth, self._deepest):
            ends.append((max(2 * start - 2, self._deepest), start))
            start = ends[-1][0]
        return ends

    def _refined(self, panels: Panels, split: Integers, added: list[Stretch]) -> Panels:
        low, high = panels.ends[split].T
        middle = (low + high) / 2
        ends = np.array([*zip(low, middle, strict=True), *zip(middle, high, strict=True), *added])
        return panels.replaced(split, Panels.build(self.contour, self._variable, ends))


def _further(stop: float, reach: float) -> list[Stretch]:
    return [(stop + n, stop + n + 1) for n in range(math.ceil(reach - stop))]


def _beyond_ends(panels: Panels, t: Floats, form: int, shares: Shares) -> tuple[Floats, Floats]:
    """What lies before the first panel, if it falls geometrically, and after the last."""
    first, second = panels.log_envelope(t, form, 0, 0), panels.log_envelope(t, form, 0, -1)
    fall = (second - first) / (panels.ends[0, 1] - panels.ends[0, 0])
    before = np.exp(first - shares.log_unit)
    before = np.where(before > 0, 2 * before / np.clip(fall, 0.0, 1.0), 0.0)
    return before, np.exp(panels.log_envelope(t, form, -1, -1) - shares.log_unit)


def _values(
    log_unit: Floats, total: Floats, size: Floats, noise: Floats, error: Floats, route: str
) -> Values:
    scaled = Values.from_absolute(total, error, route)
    blurred: Flags = noise > _BLURRED * size
    logs = log_unit + np.where(blurred, np.log(size), scaled.log_value)
    relative = np.where(blurred, _LOG_WIDTH + 10 * error / size, scaled.relative_error)
    return Values.from_log(np.where(np.isfinite(logs), logs, np.nan), relative, route)
