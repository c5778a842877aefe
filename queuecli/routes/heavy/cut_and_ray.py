"""Heavy tails: the Bromwich contour wrapped around the cut of the transform.

A heavy tail is set by the jump of the transform across the negative axis. Integrating that jump,
rather than the transform, leaves nothing to cancel, so the tail keeps its relative digits.
"""

import math

import numpy as np

from queuecli.laws.cut import cut_of
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.values import Values
from queuecli.routes.heavy.contour import find_contour
from queuecli.routes.heavy.kernels import Form
from queuecli.routes.heavy.table import Table
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

# Shorter times would need a very long ray, and the general route loses nothing there.
_SHORTEST, _LONGEST = 1e-6, 1e303
# The integrand makes some 6 / tilt turns on the ray before it dies.
_LEAST_TILT = 0.008
# A corner that misses a pole by the share `gap` costs the factor exp(gap * t * corner), while one
# too near it costs 1 / gap. So longer times get contours with smaller gaps.
_GAPS = 2.0 ** np.arange(-8, -45, -4)
_MOST_LOSS = 2.0  # in e-folds
_GOOD_ENOUGH = 1e-11
_TIMES_AT_ONCE = 128


class CutAndRay(Route):
    name = "cut-and-ray"

    def __init__(self, queue: Queue, variable: Variable) -> None:
        super().__init__(queue, variable)
        self._is_fifo = variable is Variable.FIFO_DELAY
        self._is_count = variable is Variable.NUMBER_SERVED
        self._unit = 1.0 if self._is_count else queue.law.mean
        self._tables: dict[int, Table | None] = {}

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        if variable is Variable.GIM1_BUSY_PERIOD:
            return False
        cut = cut_of(queue.law)
        return cut is not None and cut.tilt >= _LEAST_TILT

    def ccdf(self, t: Floats) -> Values:
        return self._solve(t / self._unit, density=False)

    def pdf(self, t: Floats) -> Values:
        return self._solve(t / self._unit, density=True).times(1 / self._unit)

    def _solve(self, t: Floats, *, density: bool) -> Values:
        found = Values.unknown(t.size)
        served = np.flatnonzero((t >= _SHORTEST) & (t <= _LONGEST))
        table = self._table(0) if served.size else None
        if table is None:
            return found
        served = served[np.argsort(t[served])]
        t = t[served]
        # About the e-folds by which exp(t s) has fallen at the corner.
        decay = t * table.contour.corner * (1.0 if self._is_fifo else self.queue.slack)
        levels = np.minimum(np.searchsorted(-_GAPS, -_MOST_LOSS / decay), _GAPS.size - 1)
        forms = self._forms(t, decay, density)
        for form in np.unique(forms):
            chosen = forms == form
            part = self._integrate(t[chosen], Form(form), levels[chosen])
            found = found.replaced(served[chosen], part)
        return found

    def _forms(self, t: Floats, decay: Floats, density: bool) -> Integers:
        if self._is_fifo or self._is_count:
            return np.full(t.size, Form.PDF if density else Form.CCDF)
        if density:
            return np.where(t > 1, Form.PDF_BY_PARTS, Form.PDF)
        # By parts, the LIFO kernel is too singular at 0 for the heaviest tails.
        if self.variable is Variable.LIFO_DELAY and math.isinf(self.queue.law.unit_moment(3)):
            return np.full(t.size, Form.CCDF)
        return np.where(decay > 1, Form.CCDF_BY_PARTS, Form.CCDF)

    def _integrate(self, t: Floats, form: Form, levels: Integers) -> Values:
        """On the first contour, then on each time's own where the corner has cost digits."""
        found = self._on_level(0, t, form)
        retry = found.relative_error > _GOOD_ENOUGH + 16 * EPS * np.abs(found.log_value)
        retry = (retry | (found.relative_error >= 1)) & (levels > 0)
        for level in np.unique(levels[retry]):
            chosen = np.flatnonzero(retry & (levels == level))
            found = found.improved(chosen, self._on_level(int(level), t[chosen], form))
        return found.times(1 / t) if self._is_count or form >= Form.CCDF_BY_PARTS else found

    def _on_level(self, level: int, t: Floats, form: Form) -> Values:
        table = self._table(level)
        if table is None:
            return Values.unknown(t.size)
        starts = range(0, t.size, _TIMES_AT_ONCE)
        return Values.concatenate(
            [table.integrate(t[i : i + _TIMES_AT_ONCE], form, self.name) for i in starts]
        )

    def _table(self, level: int) -> Table | None:
        if level not in self._tables:
            cut, gap = cut_of(self.queue.law), float(_GAPS[level])
            assert cut is not None
            contour = find_contour(self.queue, cut, self.variable, gap)
            finest = 4 * gap if self._is_fifo else 1 / 8
            self._tables[level] = Table(contour, self.variable, finest) if contour else None
        return self._tables[level]
