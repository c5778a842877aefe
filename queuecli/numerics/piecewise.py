"""A density as a polynomial on each of many panels, and Laplace integrals of those polynomials."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.gauss import gauss_panels, gauss_rule

_TERMS = 16
_NODES = 40
# A Gauss rule of that many nodes resolves exp(-z x) up to this |z| times half a panel's width.
# From half of it on, integration by parts is stable.
RESOLVED = 20.0
_RELATIVE, _ABSOLUTE = 1e-14, 1e-17  # what a panel's mass may be off by
_NOISY = 1e-10  # a misfit below this that halving does not reduce is the function's own noise
_NARROWEST = 256 * EPS
_MOST_PANELS = 20_000


class Pieces(NamedTuple):
    """Panels in ascending order, with a Gauss rule for the density on each."""

    ends: Floats
    nodes: Floats
    masses: Floats
    errors: Floats  # of each panel's mass

    @property
    def halves(self) -> Floats:
        return np.diff(self.ends)[:, 0] / 2


def fit_pieces(density: Callable[[Floats], Floats], edges: Floats) -> Pieces:
    """Halve the panels between the edges until a polynomial fits the density on each."""
    ends = np.column_stack([edges[:-1], edges[1:]])
    earlier = np.full(len(ends), np.inf)
    finished: list[Pieces] = []
    while len(ends):
        nodes, weights = gauss_panels(ends, _NODES)
        values = np.nan_to_num(density(nodes), posinf=0.0)
        masses, width = values * weights, np.diff(ends)[:, 0]
        errors = np.abs(values @ _to_legendre()[:, _TERMS : _TERMS + 4]).max(axis=1) * width
        misfit = errors / np.maximum(masses.sum(axis=1), 1e-300)
        rough = (misfit > _RELATIVE) & (errors * np.maximum(ends[:, 1], 1.0) > _ABSOLUTE)
        rough &= (misfit > _NOISY) | (misfit < earlier / 8)
        # Next to a singularity, the rounding of the nodes themselves shows.
        rough &= errors > 4 * EPS * ends[:, 1] * np.ptp(values, axis=1)
        rough &= (width > _NARROWEST * ends[:, 1]) & (len(ends) < _MOST_PANELS)
        finished.append(Pieces(*(part[~rough] for part in (ends, nodes, masses, errors))))
        (low, high), earlier = ends[rough].T, np.tile(misfit[rough], 2)
        middle = (low + high) / 2
        ends = np.column_stack([np.append(low, middle), np.append(middle, high)])
    parts = [np.concatenate(part) for part in zip(*finished, strict=True)]
    return Pieces(*(part[np.argsort(parts[0][:, 0])] for part in parts))


def oscillating_sum(z: Complexes, ends: Floats, masses: Floats) -> Complexes:
    """The integral of exp(-z x) over panels too wide for their rule, by parts to the last term."""
    scaled = np.outer(z, np.diff(ends)[:, 0] / 2)
    total = np.zeros(z.size, dtype=complex)
    for side, sign, to_derivatives in zip(ends.T, (1, -1), _to_end_derivatives(), strict=True):
        series = np.zeros_like(scaled)
        for derivative in (_coefficients(masses) @ to_derivatives).T[::-1]:
            series = (series + derivative) / scaled
        total += sign * (series * np.exp(-np.outer(z, side))).sum(axis=1)
    return total


def _coefficients(masses: Floats) -> Floats:
    """Legendre coefficients on [-1, 1], without those that are only rounding."""
    series = masses / (2 * gauss_rule(_NODES)[1]) @ _to_legendre()[:, :_TERMS]
    return np.where(np.abs(series) > 32 * EPS * np.abs(series[:, :1]), series, 0.0)


@cache
def _to_legendre() -> Floats:
    basis = legendre.legvander(2 * gauss_rule(_NODES)[0] - 1, _NODES - 1)
    return np.linalg.inv(basis).T.astype(float)


@cache
def _to_end_derivatives() -> Floats:
    """By end, Legendre polynomial and order of the derivative."""
    basis = np.eye(_TERMS)
    orders = [legendre.legval([-1.0, 1.0], legendre.legder(basis, n)) for n in range(_TERMS)]
    return np.transpose(orders, (2, 1, 0))
