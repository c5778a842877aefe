"""The transforms of the delays and of what is built on them, in mean service times.

They hold right of the variable's singularity, and are free of cancellation near s = 0.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.laws.inexact import transform_error
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.routes.derived.busy_root import kendall_root
from queuecli.routes.derived.support import chance_of_zero
from queuecli.routes.queue import Queue

ROUNDING = 4 * EPS  # of one value of a law's transform
KENDALL_COST = 8  # the values of the law's transform that one root takes, roughly
# The three-point Gauss rule on [0, 1], and the relative length up to which it is exact.
_GAUSS_NODES = (1 + np.sqrt(0.6) * np.array([-1, 0, 1])) / 2
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18
_SHORT = 0.01


class Transformed(NamedTuple):
    """E exp(-s X) and one minus it, each with its absolute error."""

    value: Complexes
    complement: Complexes
    value_error: Floats
    complement_error: Floats

    @staticmethod
    def within(value: Complexes, complement: Complexes, relative: Floats) -> "Transformed":
        return Transformed(value, complement, relative * abs(value), relative * abs(complement))


Transformer = Callable[[Complexes], Transformed]


class Root(NamedTuple):
    """The root of Kendall's equation phi(z) = s, so that g(z) is the busy period's transform."""

    z: Complexes
    g: Transform
    relative_error: Floats


def busy_root(queue: Queue, s: Complexes) -> Root:
    z = kendall_root(queue, s)
    g = queue.law.transform(z)
    error = _rounding(queue, z, g) * _phi_size(queue, z, g) + abs(queue.phi(z, g) - s)
    return Root(z, g, error / abs(z * queue.phi_slope(g)))


def fifo_delay(queue: Queue, s: Complexes) -> Transformed:
    """Pollaczek and Khinchine's."""
    g = queue.law.transform(s)
    phi = queue.phi(s, g)
    error = _rounding(queue, s, g) * _phi_size(queue, s, g) / abs(phi)
    return Transformed.within(queue.slack * g.complement / phi, g.remainder / phi, error)


def lifo_delay(queue: Queue, s: Complexes) -> Transformed:
    """The busy period begun by the rest of the service in progress."""
    z, g, error = busy_root(queue, s)
    return Transformed.within(g.complement / z, g.remainder / z, error + _rounding(queue, z, g))


def interruptions(queue: Queue, s: Complexes) -> Transformed:
    """The busy periods that interrupt one service, given that there is one: g(rho (1 - b(s)))."""
    _, busy, error = busy_root(queue, s)
    zero = chance_of_zero(queue.law)
    rate = queue.load * (1 - zero)
    chance = queue.law.transform(np.array([rate], dtype=complex)).complement[0].real
    complement = queue.law.transform(queue.load * busy.complement).complement / chance
    complement_error = (error + ROUNDING) * abs(complement)
    value, value_error = 1 - complement, complement_error.copy()
    # Where b is small, the difference of g is the integral of its slope over a short segment.
    length = queue.load * (busy.value - zero)
    short = abs(length) < _SHORT * rate
    if short.any():
        nodes = rate - length[short, None] * _GAUSS_NODES
        slopes = queue.law.transform(nodes.ravel()).slope.reshape(nodes.shape)
        value[short] = -length[short] * (slopes @ _GAUSS_WEIGHTS) / chance
        value_error[short] = 4 * ROUNDING * (abs(value[short]) + zero)
    return Transformed(value, complement, value_error, complement_error)


def plus_service(queue: Queue, delay: Transformer) -> Transformer:
    """The delay followed by a service time that is independent of it."""

    def transform(s: Complexes) -> Transformed:
        first, g = delay(s), queue.law.transform(s)
        value_error = first.value_error + ROUNDING * abs(first.value)
        return Transformed(
            first.value * g.value,
            first.complement + first.value * g.complement,
            value_error * abs(g.value),
            first.complement_error + value_error * abs(g.complement),
        )

    return transform


def _rounding(queue: Queue, z: Complexes, g: Transform) -> Floats:
    """The relative error of the law's transform."""
    relative: Floats = ROUNDING + transform_error(queue.law, z) / abs(g.remainder)
    return relative


def _phi_size(queue: Queue, z: Complexes, g: Transform) -> Floats:
    size: Floats = queue.slack * abs(z) + queue.load * abs(g.remainder)
    return size
