"""Moments of the GI/M/1 busy period and of its number served, by Cauchy's formula.

Their generating functions are known at the root z(u) of Psi(z) = -u. Integrating in z, on a circle
about the root at u = 0 that passes through the saddle, gives each term without solving for z(u).
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import expm1, gammaln

from queuecli.errors import UndefinedError
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.numerics.values import Values
from queuecli.routes.derived.served import step
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import cramer_root, saddle_point

ROUTE = "cauchy-circle"
_TURNS: Complexes = np.exp(2j * np.pi * np.arange(1024) / 1024)
_WIDEST_SHARE = 0.9  # of the distance to z = 0, where the transform may be singular
_WIDEST_FOR_COUNTS = 2.0  # their exponent repeats every 2 pi i


def idle_root(dual: Queue) -> tuple[float, float]:
    """load (1 - c) and c, where c is the chance that an arrival finds the server busy."""
    root = cramer_root(dual)
    if root is None:
        raise UndefinedError("the load is too light for doubles to resolve this GI/M/1 queue")
    return root, float(dual.law.transform(np.array([root + 0j])).value[0].real)


def length_moment(dual: Queue, order: int) -> Values:
    """In mean interarrival times. The ccdf's transform is 1 / z(s)."""
    root, _ = idle_root(dual)

    def on_circle(z: Complexes) -> tuple[Complexes, Complexes, Complexes]:
        g = dual.law.transform(z)
        near = np.abs(z) < 1
        phi = np.where(near, dual.phi(z, g), z - dual.load * g.complement)
        return phi, np.where(near, dual.phi_slope(g), 1 + dual.load * g.slope), -phi / z

    radius = min(root - (saddle_point(dual) or 0.0), _WIDEST_SHARE * root)
    return _moment(on_circle, root, radius, order).widened(2 * order * dual.slack_error)


def served_moment(dual: Queue, order: int) -> Values:
    """The ccdf's generating function is 1 / (1 - chi), Blanc (2002), (28)."""
    root, busy = idle_root(dual)
    centre = -math.log(busy) if 0 < busy < 0.5 else -math.log1p(-min(root / dual.load, 1 - EPS))

    def on_circle(z: Complexes) -> tuple[Complexes, Complexes, Complexes]:
        one = step(dual, z)
        return one.psi, one.psi_slope, expm1(-one.psi) / one.gap

    inward = centre * np.linspace(1 - _WIDEST_SHARE, 1, 64)
    saddle = inward[np.nanargmin(step(dual, inward.astype(complex)).psi.real)]
    radius = min(centre - saddle, _WIDEST_FOR_COUNTS)
    return _moment(on_circle, centre, radius, order).widened(2 * order * dual.slack_error)


def _moment(
    on_circle: Callable[[Complexes], tuple[Complexes, Complexes, Complexes]],
    centre: float,
    radius: float,
    order: int,
) -> Values:
    """`on_circle` gives Psi, Psi', and the generating function less its constant term."""
    psi, psi_slope, generating = on_circle(centre + radius * _TURNS)
    least = np.abs(psi).min()
    terms = generating * psi_slope / psi * (least / -psi) ** order * radius * _TURNS
    fine, coarse = terms.real.mean(), terms[::2].real.mean()
    error = abs(fine - coarse) + 16 * EPS * (order + 1) * np.abs(terms).mean()
    scaled = Values.from_absolute(fine, error, ROUTE)
    log_moment = scaled.log_value + gammaln(order + 1) - order * np.log(least)
    return Values.from_log(log_moment, scaled.relative_error, ROUTE)
