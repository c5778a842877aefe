"""Gauss rules, on one interval and on a row of panels."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy import special

from queuecli.numerics.arrays import Floats


@cache
def gauss_rule(order: int) -> tuple[Floats, Floats]:
    """The Gauss-Legendre nodes and weights on [0, 1]; shared, so read-only."""
    return _on_unit_interval(*legendre.leggauss(order))


@cache
def lobatto_rule(order: int) -> tuple[Floats, Floats]:
    """The Gauss-Lobatto nodes and weights on [0, 1], whose nodes include both ends."""
    last = legendre.Legendre.basis(order - 1)
    inner = np.sort(last.deriv().roots().real)
    inner -= last.deriv()(inner) / last.deriv(2)(inner)  # eigenvalues are a few roundings off
    nodes = np.concatenate([[-1.0], inner, [1.0]])
    weights = 2 / (order * (order - 1) * special.eval_legendre(order - 1, nodes) ** 2)
    return _on_unit_interval(nodes, weights)


def gauss_panels(edges: ArrayLike, order: int) -> tuple[Floats, Floats]:
    """Nodes and weights of a Gauss rule between each two edges, panel after panel.

    Edges shaped (..., panels + 1) give arrays shaped (..., panels * order).
    """
    ends = np.asarray(edges, dtype=float)
    nodes, weights = gauss_rule(order)
    widths = np.diff(ends)[..., None]
    shape = (*ends.shape[:-1], (ends.shape[-1] - 1) * order)
    return (ends[..., :-1, None] + widths * nodes).reshape(shape), (widths * weights).reshape(shape)


def _on_unit_interval(nodes: Floats, weights: Floats) -> tuple[Floats, Floats]:
    rule = (1 + nodes) / 2, weights / 2
    for part in rule:
        part.flags.writeable = False
    return rule
