"""Evaluates an integrand's function of time, with more care wherever the error calls for it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Floats, Integers
from queuecli.numerics.values import Values
from queuecli.routes.light.far_tail import DEEPEST, ROUGHEST, SHALLOWEST, FarTail
from queuecli.routes.light.integrand import Integrand
from queuecli.routes.light.line import Line, build_lines
from queuecli.routes.light.placement import Grade

# The first serves nearly always. A steep left tail needs lines that are closer to its own saddle.
_GRADES = (Grade(1, 4, 4.5), Grade(8, 8, 1.5), Grade(512, 64, 1.0))
_GOOD_ENOUGH = 4e-11
_NEGLIGIBLE_TRUNCATION = 1e-13
_MOST_STRETCH = 128
_KEPT_NODES = 2**19


class Inversion:
    """The function of time, in units of the law's mean. It keeps its lines between calls."""

    def __init__(self, integrand: Integrand, route: str) -> None:
        self._integrand = integrand
        self._route = route
        self._lines: dict[tuple[Grade, int, int], Line | None] = {}
        self._kept_nodes = 0

    def __call__(self, t: Floats) -> Values:
        integrand = self._integrand
        depths = t * max(integrand.decay_rate, 0.0)
        logs, errors = np.full(t.size, np.nan), np.full(t.size, np.inf)
        within = (t > SMALLEST_NORMAL) & (t < 1 / SMALLEST_NORMAL) & (depths < DEEPEST)
        if within.any():
            logs[within], errors[within] = self._refined(t[within])
        far = np.nonzero((depths > SHALLOWEST) & (errors > ROUGHEST))[0]
        if far.size:
            far_logs, far_errors = self._far_tail(t[far])
            found = far_errors < np.inf
            logs[far[found]], errors[far[found]] = far_logs[found], far_errors[found]
        # The decay rate's own rounding is common to all the terms of a sum.
        errors += 2 * EPS * integrand.queue.law.transform_roundings * depths
        logs[np.isinf(depths)] = -np.inf
        return Values.from_log(logs, errors, self._route)

    @cached_property
    def _far_tail(self) -> FarTail:
        return FarTail(self._refined, self._integrand.decay_rate)

    def _refined(self, t: Floats) -> tuple[Floats, Floats]:
        """Logarithms and relative errors, from the first grade that is good enough."""
        logs, errors = self._stretched(t, _GRADES[0], 1)
        for grade in _GRADES[1 : 3 if self._integrand.follows_g else 2]:
            rough = (errors > _GOOD_ENOUGH + 32 * EPS * np.abs(logs)) & (errors < np.inf)
            # So deep in the tail, the first grade's lines already have no headroom to give up.
            rough &= t * self._integrand.decay_rate < SHALLOWEST
            if not rough.any():
                break
            new_logs, new_errors = self._stretched(t[rough], grade, 1)
            # Of two upper bounds, the later is the lower.
            better = new_errors <= errors[rough]
            where = np.flatnonzero(rough)[better]
            logs[where], errors[where] = new_logs[better], new_errors[better]
        return logs, errors

    def _stretched(self, t: Floats, grade: Grade, stretch: int) -> tuple[Floats, Floats]:
        """The same from one grade, whose lines are doubled until their ends no longer matter."""
        log_scale, total, rounding, truncation = self._sums(t, grade, stretch)
        error = rounding + truncation
        lost = total <= error
        logs = log_scale + np.log(np.where(lost, (np.abs(total) + error) / 2, total))
        errors = np.where(lost, 1.0, error / total)
        failed = ~np.isfinite(logs)
        logs[failed], errors[failed] = np.nan, np.inf

        # The allowance grows, so that a transform with noise of its own is not chased for long.
        allowed = stretch**2 * np.maximum(rounding, _NEGLIGIBLE_TRUNCATION * total)
        short = np.flatnonzero(truncation > allowed)
        if short.size and stretch < _MOST_STRETCH:
            new_logs, new_errors = self._stretched(t[short], grade, 2 * stretch)
            found = new_errors < np.inf
            logs[short[found]], errors[short[found]] = new_logs[found], new_errors[found]
        return logs, errors

    def _sums(self, t: Floats, grade: Grade, stretch: int) -> tuple[Floats, Floats, Floats, Floats]:
        """A log scale, and in its unit the integral and its rounding and truncation errors."""
        order = np.argsort(t)
        times = np.ones((t.size, 2))
        times[:, 0] = t[order]
        bands = grade.bands(times[:, 0])
        starts = [0, *(np.flatnonzero(bands[1:] != bands[:-1]) + 1).tolist()]
        table = np.full((t.size, 8), np.nan)
        lines = self._lines_of(grade, bands[starts], stretch)
        for rows, line in zip(map(slice, starts, [*starts[1:], None]), lines, strict=True):
            if line is not None:
                line.fill(table[rows], times[rows])
        table[order] = table.copy()
        total, missed, quadrature, per_time, fixed, exponent, log_kernel, latest = table.T
        log_scale = t * exponent + log_kernel + (self._integrand.power - 1) * np.log(latest / t)
        return log_scale, total, t * per_time + fixed, np.hypot(missed, quadrature)

    def _lines_of(self, grade: Grade, bands: Integers, stretch: int) -> Iterator[Line | None]:
        keys = [(grade, stretch, band) for band in bands.tolist()]
        kept = {key: self._lines[key] for key in keys if key in self._lines}
        missing = np.array([key[2] for key in keys if key not in kept])
        built = build_lines(self._integrand, grade, missing, stretch)
        for key in keys:
            yield kept[key] if key in kept else self._keep(key, next(built))

    def _keep(self, key: tuple[Grade, int, int], line: Line | None) -> Line | None:
        if self._kept_nodes > _KEPT_NODES:
            self._lines, self._kept_nodes = {}, 0
        self._lines[key] = line
        self._kept_nodes += 0 if line is None else len(line.windows)
        return line
