"""A continuous scipy.stats distribution that is none of our own laws."""

import math
import warnings
from functools import cached_property
from typing import Any

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.by_quadrature import in_groups, near_zero
from queuecli.laws.discrete import KINKED_BUSY_TOLERANCE, KINKED_WAIT_TOLERANCE
from queuecli.laws.law import Law, Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats, Integers
from queuecli.numerics.piecewise import RESOLVED, Pieces, fit_pieces, oscillating_sum

# The first panels are octaves, from this far below the median to this far above it.
_OCTAVES = 2.0 ** np.arange(-200, 301)
_LEVELS = np.array([1e-12, 1e-6, 1e-3, 0.05, 0.25, 0.5, 0.75, 0.95, 1 - 1e-3, 1 - 1e-6, 1 - 1e-12])
_FAINT = 1e-250  # a panel with less mass is too close to underflow to show a trend
# Panels this much narrower than their place and than the law were halved again and again.
_AT_A_KINK = 1e-5
_INAUDIBLE = 1e-19
_DEAD = 45.0  # in e-folds
_LOST_MASS = 1e-6


class FromDensity(Law):
    """Its transform is that of polynomials fitted to the density, with their misfit as error."""

    name = "scipy"

    def __init__(self, *, distribution: Any, title: str) -> None:
        self._distribution, self._title = distribution, title
        low, high = map(float, distribution.support())
        quantiles = self._call("ppf", _LEVELS)
        median = quantiles[_LEVELS.size // 2]
        edges = np.concatenate([[low, high], quantiles, low + (median - low) * _OCTAVES])
        edges = np.unique(edges[np.isfinite(edges) & (edges >= low) & (edges <= high)]) / median
        with np.errstate(all="ignore"):
            pieces = fit_pieces(lambda x: median * self.pdf(median * x), edges)
            self._pieces, self._unit = self._with_unit_mass(pieces), median
            mean = self._scaled_moment(1)
        self._kinks = self._find_kinks(low, high, np.ptp(quantiles[[4, 6]]))
        if self._kinks.size:
            self.wait_tolerance, self.busy_tolerance = KINKED_WAIT_TOLERANCE, KINKED_BUSY_TOLERANCE
        self.mean = float(median * mean)
        if mean < math.inf:
            ends, nodes, masses, errors = self._pieces
            self._pieces, self._unit = Pieces(ends / mean, nodes / mean, masses, errors), self.mean
            self._beyond = abs(1 - math.fsum((masses * nodes).ravel()) / mean)
            self._beyond *= self._beyond > 4 * EPS
            self.mean_error = float(errors @ ends[:, 1] / mean + self._beyond + 2 * EPS)

    def _with_unit_mass(self, pieces: Pieces) -> Pieces:
        """Without the empty panels, and with any mass that the fit has lost counted as error."""
        total = math.fsum(pieces.masses.ravel())
        if not abs(total - 1) < _LOST_MASS:
            raise InputError(
                f"the density of {self._title} integrates to {total:.8g} here, not 1: it is too"
                " singular to wrap; give its transform with FromTransform"
            )
        ends, nodes, masses, errors = (part[pieces.masses.any(axis=1)] for part in pieces)
        return Pieces(ends, nodes, masses / total, errors + abs(total - 1) * masses.sum(axis=1))

    def _find_kinks(self, low: float, high: float, spread: float) -> Floats:
        """The ends of the support, and the middles of runs of very narrow panels."""
        ends = self._unit * self._pieces.ends
        room = np.minimum(np.minimum(ends[:, 0] - low, high - ends[:, 1]), spread)
        narrow = ends[np.diff(ends)[:, 0] < _AT_A_KINK * room].mean(axis=1)
        runs = np.split(narrow, 1 + np.flatnonzero(np.diff(narrow) > 100 * _AT_A_KINK * spread))
        kinks = np.array([low, *(np.median(run) for run in runs if run.size), high])
        inside: Floats = kinks[(kinks > 0) & np.isfinite(kinks)]
        return inside

    def _call(self, method: str, x: Floats) -> Floats:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            return np.asarray(getattr(self._distribution, method)(x), dtype=float)

    def parameters(self) -> dict[str, object]:
        return {"distribution": self._title, "mean": self.mean}

    def describe(self) -> str:
        return f"{self._title}, of mean {self.mean:.10g}"

    def logccdf(self, x: Floats) -> Floats:
        return self._call("logsf", x)

    def cdf(self, x: Floats) -> Floats:
        return self._call("cdf", x)

    def pdf(self, x: Floats) -> Floats:
        return self._call("pdf", x)

    def kinks(self) -> Floats:
        return self._kinks

    def unit_moment(self, order: int) -> float:
        if order and self.mean == math.inf:
            return math.inf
        with np.errstate(all="ignore"):
            return self._scaled_moment(order) if order > 1 else 1.0

    def _scaled_moment(self, order: int) -> float:
        """The sum over the panels, and over the octaves of a power tail that go on beyond them."""
        _, nodes, masses, _ = self._pieces
        shares = np.exp(np.log(masses) + order * np.log(nodes)).sum(axis=1)
        last = np.flatnonzero(masses.sum(axis=1) > _FAINT)[-1]
        if self._distribution.support()[1] < math.inf or shares[last] < EPS**2 * shares.max():
            return math.fsum(shares)
        ratio = shares[last] / shares[last - 1]
        if not ratio < 1 - 1e-9:
            return math.inf
        return math.fsum([*shares[:last], shares[last] / (1 - ratio)])

    def transform(self, z: Complexes) -> Transform:
        return in_groups(z, _octave, self._in_octave)

    @cached_property
    def _audible(self) -> Pieces:
        """The panels that add to the mass or to the second moment."""
        ends, _, masses, _ = self._pieces
        kept = masses.sum(axis=1) * np.maximum(ends[:, 1], 1.0) ** 2 > _INAUDIBLE
        return Pieces(*(part[kept] for part in self._pieces))

    def _in_octave(self, z: Complexes, octave: int) -> Transform:
        ends, nodes, masses, _ = self._audible
        resolved = np.ldexp(self._audible.halves, octave) <= RESOLVED
        near = near_zero(z, *(part[resolved].ravel().astype(complex) for part in (nodes, masses)))
        shares = masses * nodes
        mass, share = masses[~resolved].sum(), shares[~resolved].sum()
        live = ~resolved & (ends[:, 0] * z.real.min() < _DEAD)
        value, pull = (oscillating_sum(z, ends[live], part[live]) for part in (masses, shares))
        complement = near.complement + mass - value
        return Transform(
            value=1 - complement,
            complement=complement,
            remainder=near.remainder + value - mass + z * share,
            slope=near.slope - pull,
            remainder_slope=near.remainder_slope + share - pull,
        )

    def transform_error(self, z: Complexes) -> Floats:
        ends, _, _, errors = self._pieces
        size = np.abs(z)
        place = np.searchsorted(ends[:, 1], 1 / size)
        # A panel counts in full beyond x = 1 / |z|, and by (z x)^2 before it.
        before = np.append(0.0, np.cumsum(errors * ends[:, 1] ** 2))[place]
        after = np.append(np.cumsum(errors[::-1])[::-1], 0.0)[place]
        small = np.minimum(size, 1.0)
        error: Floats = before * size * size + after + small * (self._beyond + 4 * EPS * small)
        return error


def _octave(z: Complexes) -> Integers:
    return np.ceil(np.log2(np.abs(z))).astype(np.intp)
