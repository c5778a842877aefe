"""Averages over [0, 1] under a weight that is given by its hazard rate, which may be complex.

The rate has a simple pole at 1, so the weight ends in a power, which the last panel's rule takes
exactly. The first panel's nodes crowd towards 0, where the integrand may have a branch point.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.gauss import gauss_rule

_FIRST_POWER = 4


class HazardRule:
    """Gauss panels of one order. Arrays have the axes average, panel and node."""

    def __init__(self, *, order: int) -> None:
        self._nodes, self.weights = gauss_rule(order)
        centred = 2 * self._nodes - 1
        self._to_legendre = np.linalg.inv(legendre.legvander(centred, order - 1))
        # From values at the nodes to the integrals from 0 up to each node.
        self._running = legendre.legval(centred, legendre.legint(self._to_legendre, lbnd=-1)) / 2

    def nodes(self, ends: Floats) -> tuple[Floats, Floats]:
        """From the panels' upper ends: the nodes, and their slopes in each panel's coordinate."""
        widths = np.diff(ends, prepend=0.0)[..., None]
        starts = np.pad(ends[:, :-1], ((0, 0), (1, 0)))[..., None]
        powers = np.where(np.arange(ends.shape[1]) == 0, _FIRST_POWER, 1)[:, None]
        return starts + widths * self._nodes**powers, widths * powers * self._nodes ** (powers - 1)

    def shares(self, hazard: Complexes, residue: Complexes) -> Complexes:
        """Each node's share, from the rate in its panel's coordinate, and the pole's residue."""
        to_end = 1 - self._nodes
        smooth = hazard.copy()
        smooth[:, -1] -= residue[:, None] / to_end
        spent = np.cumsum(smooth[:, :-1] @ self.weights, axis=1)
        survival = np.exp(-np.pad(spent, ((0, 0), (1, 0)))[..., None] - smooth @ self._running)
        shares = survival * hazard * self.weights
        last = survival[:, -1] * hazard[:, -1] * to_end * self._power_weights(residue)
        # Where the weight is used up before the last panel, that panel's rule may overflow.
        shares[:, -1] = np.where(spent[:, -1:].real < -math.log(EPS), last, 0.0)
        normalised: Complexes = shares / shares.sum(axis=(1, 2), keepdims=True)
        return normalised

    def _power_weights(self, power: Complexes) -> Complexes:
        """The rule on the same nodes for the integral of f(y) (1 - y)^(power - 1)."""
        degree = np.arange(self._nodes.size)
        ratios = np.where(degree == 0, 1, degree - power[:, None]) / (degree + power[:, None])
        weights: Complexes = np.cumprod(ratios, axis=1) @ self._to_legendre
        return weights
