"""The transforms of the delays and of what is built on them, in mean service times.

They hold right of the variable's singularity, and are free of cancellation near s = 0.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Transform
from queuecli.laws.support import chance_of_zero
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.gauss import gauss_rule
from queuecli.routes.general.kendall import kendall_root
from queuecli.routes.queue import Queue

ROUNDING = 4 * EPS  # of one value of a law's transform
KENDALL_COST = 8  # the values of the law's transform that one root takes, roughly
_SHORT = 0.01  # the relative length of a segment on which three Gauss nodes are exact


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


def service(queue: Queue, s: Complexes) -> Transformed:
    g = queue.law.transform(s)
    error = queue.law.transform_error(s)
    return Transformed(
        g.value, g.complement, ROUNDING * abs(g.value) + error, ROUNDING * abs(g.complement) + error
    )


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


def interruptions(queue: Queue, s: Complexes, *, with_service: bool = False) -> Transformed:
    """The busy periods that interrupt one service, given that there is one.

    Over all customers the transform is g(rho (1 - b(s))), and at s = inf it is the chance of no
    interruption. Counting the service itself adds s to both arguments.
    """
    law, (_, busy, error) = queue.law, busy_root(queue, s)
    zero = chance_of_zero(law)
    rate = np.array([queue.load * (1 - zero)], dtype=complex)
    chance = law.transform(rate).complement.real
    if with_service:
        end, straight = s + rate, law.transform(s + rate).complement
        complement = (busy.complement - straight + chance) / chance
        complement_error = (error + ROUNDING) * (abs(busy.complement) + abs(straight)) / chance
    else:
        end = np.broadcast_to(rate, s.shape)
        complement = law.transform(queue.load * busy.complement).complement / chance
        complement_error = (error + ROUNDING) * abs(complement)
    value, value_error = 1 - complement, complement_error.copy()
    # Where rho b is small, the difference of g is the integral of its slope over a short segment.
    length = queue.load * (busy.value - zero)
    short = abs(length) < _SHORT * end.real
    if short.any():
        nodes, weights = gauss_rule(3)
        points = end[short, None] - length[short, None] * nodes
        slopes = law.transform(points.ravel()).slope.reshape(points.shape) @ weights
        value[short] = -length[short] * slopes / chance
        value_error[short] = 4 * (error[short] + ROUNDING) * (abs(value[short]) + zero)
    closer = value_error + EPS < complement_error
    complement[closer], complement_error[closer] = 1 - value[closer], value_error[closer] + EPS
    return Transformed(value, complement, value_error, complement_error)


def plus_service(queue: Queue, delay: Transformer) -> Transformer:
    """The delay followed by a service time that is independent of it."""

    def transform(s: Complexes) -> Transformed:
        first, own = delay(s), service(queue, s)
        size = abs(first.value)
        return Transformed(
            first.value * own.value,
            first.complement + first.value * own.complement,
            first.value_error * abs(own.value) + size * own.value_error,
            first.complement_error
            + first.value_error * abs(own.complement)
            + size * own.complement_error,
        )

    return transform


def _rounding(queue: Queue, z: Complexes, g: Transform) -> Floats:
    """The relative error of the law's transform."""
    relative: Floats = ROUNDING + queue.law.transform_error(z) / abs(g.remainder)
    return relative


def _phi_size(queue: Queue, z: Complexes, g: Transform) -> Floats:
    size: Floats = queue.slack * abs(z) + queue.load * abs(g.remainder)
    return size
