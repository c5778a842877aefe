"""The two inversions that Blanc (2002) compares, at his settings.

`kendall` solves the functional equation at each node. `substitution` changes the variable of
integration so that no equation is left. Both are good to an absolute error only.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.distribution.approximation import Curve, Formulas
from queuecli.errors import UndefinedError
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.euler import euler_weights
from queuecli.routes.general.kendall import kendall_root
from queuecli.routes.queue import Queue

# Rule (8): damping ln(1e8), terms 0 to 100, and the average of the last 15 partial sums.
_DAMPING = math.log(1e8)
_WEIGHTS = euler_weights(87, 14) * (-1.0) ** np.arange(101)
_TIMES_AT_ONCE = 512
_CAVEAT = "the paper's settings leave an absolute error near 1e-8, and more at kinks or large t"


class _Nodes(NamedTuple):
    """The queue's functions at the rule's nodes s, one row for each time y."""

    y: Floats
    s: Complexes
    z: Complexes  # where the transform g is taken: s itself, or Kendall's root
    g: Transform


def kendall(queue: Queue) -> Formulas:
    """(31) and (47), and the density from Kendall's root itself."""
    invert = _inverter(queue, queue.law.mean, solve=True)
    return Formulas(
        ccdf=invert(lambda at: at.g.complement / at.s),
        pdf=invert(lambda at: at.g.value / queue.law.mean),
        curves={"emptiness": invert(lambda at: 1 / at.z)},
        note=_CAVEAT,
    )


def substitution(queue: Queue) -> Formulas:
    """(35), (37) and (48)."""
    invert = _inverter(queue, queue.law.mean, solve=False)

    def changed(at: _Nodes) -> Complexes:
        return _survival(queue, at) * queue.phi_slope(at.g)

    return Formulas(
        ccdf=invert(lambda at: changed(at) * at.g.complement / queue.phi(at.s, at.g)),
        pdf=invert(lambda at: changed(at) * at.g.value / queue.law.mean),
        curves={"emptiness": invert(lambda at: _survival(queue, at) / (at.y * at.s**2))},
        note=_CAVEAT,
    )


def gim1_kendall(dual: Queue, unit: float) -> Formulas:
    """(40), and (10) for the density; `unit` is the mean interarrival time."""
    invert = _inverter(dual, unit, solve=True)
    return Formulas(
        ccdf=invert(lambda at: 1 / at.z),
        pdf=invert(lambda at: dual.load * at.g.complement / (at.z * unit)),
        note=_CAVEAT,
    )


def gim1_substitution(dual: Queue, unit: float) -> Formulas:
    """(43) and (45)."""
    invert = _inverter(dual, unit, solve=False)

    def density(at: _Nodes) -> Complexes:
        changed = _survival(dual, at) * dual.phi_slope(at.g)
        return changed * dual.load * at.g.complement / (at.s * unit)

    return Formulas(
        ccdf=invert(lambda at: _survival(dual, at) / (at.y * at.s**2)),
        pdf=invert(density),
        note=_CAVEAT,
    )


def _survival(queue: Queue, at: _Nodes) -> Complexes:
    """His E(s) and G(s)."""
    return np.exp(-queue.load * at.y * at.g.complement)


def _inverter(
    queue: Queue, unit: float, *, solve: bool
) -> Callable[[Callable[[_Nodes], Complexes]], Curve]:
    def block(transform: Callable[[_Nodes], Complexes], times: Floats) -> Floats:
        y = np.repeat(times / unit, _WEIGHTS.size)
        s = np.tile(_DAMPING / 2 + 1j * np.pi * np.arange(_WEIGHTS.size), times.size) / y
        z = kendall_root(queue, s) if solve else s
        terms = transform(_Nodes(y, s, z, queue.law.transform(z))).real / y
        return math.exp(_DAMPING / 2) * terms.reshape(-1, _WEIGHTS.size) @ _WEIGHTS

    def inverse(transform: Callable[[_Nodes], Complexes]) -> Curve:
        def curve(times: Floats) -> Floats:
            if not np.all((times > 0) & np.isfinite(times)):
                raise UndefinedError("the paper's inversion rule needs finite times above 0")
            blocks = np.array_split(times, 1 + times.size // _TIMES_AT_ONCE)
            return np.concatenate([block(transform, part) for part in blocks])

        return curve

    return inverse
