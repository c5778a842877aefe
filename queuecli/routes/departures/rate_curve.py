"""An arrival rate that is any function of time."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebval, chebvander

from queuecli.errors import InputError
from queuecli.numerics import chebyshev
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.measure import Cells, Measure
from queuecli.numerics.quadrature import subdivide
from queuecli.numerics.values import Values

# The function is first sampled on this many intervals; a burst between two samples goes unseen.
_FIRST_CELLS = 512
_SPLITS_PER_CELL = 150  # enough to pin down a few jumps in each


class RateCurve:
    """The rate by age at the horizon, on cells small enough for a polynomial to fit it."""

    constant_rate = None

    def __init__(self, function: Callable[[Any], Any], horizon: float) -> None:
        self.horizon = horizon
        self.jumps = np.array([0.0, horizon])
        self._function = function
        self._takes_arrays = True
        edges = np.linspace(0.0, horizon, _FIRST_CELLS + 1)
        with np.errstate(all="ignore"):
            panels = subdivide(
                lambda age, _: self.at(age),
                np.column_stack([edges[:-1], edges[1:]]),
                rtol=1e-13,
                max_splits=_SPLITS_PER_CELL,
            )
            order = np.argsort(panels.low)
            low, high = panels.low[order], panels.high[order]
            points = chebyshev.nodes_within(low, high)
            self._rates = self.at(points.ravel()).value.reshape(points.shape)
        masses = self._rates * np.outer(high - low, chebyshev.MEAN_WEIGHTS)
        errors = np.exp(panels.log_truncation[order]) + np.exp(panels.log_noise[order])
        self.cells = Cells(low, high, points, masses, errors)
        self.total = math.fsum(masses.ravel())
        self.total_error = float(errors.sum() / self.total) if self.total else 0.0
        self.youngest = float(low[masses.any(axis=1)].min(initial=math.inf))

    def at(self, age: Floats) -> Values:
        """The rate at each age; 0 outside the time of the arrivals."""
        inside = (age > 0) & (age <= self.horizon)
        times, rates = self.horizon - age, np.zeros(age.size)
        if inside.any():
            rates[inside] = self._call(times[inside])
        wrong = ~(np.isfinite(rates) & (rates >= 0))
        if wrong.any():
            raise InputError(
                f"a rate must be a finite number, 0 or more, but the function gives"
                f" {rates[wrong][0]:g} at time {times[wrong][0]:g}",
                key="rates",
            )
        return Values.from_relative(rates, 16 * EPS, "quadrature")

    @cached_property
    def measure(self) -> Measure:
        return Measure(self.cells, cells_per_block=1)

    def younger_than(self, age: Floats) -> Values:
        """The mean number of arrivals that are younger than each age."""
        cells = self.cells
        before, errors, running_means = self._cumulative
        cell = np.maximum(np.searchsorted(cells.low, age) - 1, 0)
        width = cells.high[cell] - cells.low[cell]
        inside = np.clip(age - cells.low[cell], 0.0, width)
        count, error = before[cell], errors[cell] + cells.mass_error[cell] * (inside / width)
        some = np.flatnonzero(inside)
        position = 2 * inside[some] / width[some] - 1
        count[some] += inside[some] * chebval(position, running_means[:, cell[some]], tensor=False)
        return Values.from_absolute(count, error + EPS * np.sqrt(cell) * count, "quadrature")

    @cached_property
    def _cumulative(self) -> tuple[Floats, Floats, Floats]:
        """The arrivals before each cell, their errors, and the series of the mean rate so far."""
        shares = (chebyshev.NODES + 1) / 2
        nested = chebvander(2 * np.outer(shares, shares) - 1, chebyshev.DEGREE)
        to_means = np.einsum("j,ijk->ki", chebyshev.MEAN_WEIGHTS, nested)
        means = self._rates @ chebyshev.TO_COEFFICIENTS @ to_means
        before, errors = (
            np.append(0.0, np.cumsum(each)[:-1])
            for each in (self.cells.masses.sum(axis=1), self.cells.mass_error)
        )
        return before, errors, (means @ chebyshev.TO_COEFFICIENTS).T.copy()

    def _call(self, times: Floats) -> Floats:
        if self._takes_arrays:
            try:
                rates = np.asarray(self._function(times.copy()), dtype=float)
                if rates.shape == times.shape:
                    return rates
            except Exception:  # a function of one number fails on an array in many ways
                pass
            self._takes_arrays = False
        found = [self._function(time) for time in times.tolist()]
        try:
            return np.array(found, dtype=float).reshape(times.shape)
        except (TypeError, ValueError):
            raise InputError(
                f"the rate function must return one number, not {found[0]!r:.60}", key="rates"
            ) from None
