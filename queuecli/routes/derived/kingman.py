"""The transform of the delay under service in random order (Kingman 1962).

In mean service times, it is the average of

    V(x) (g(x) - g(s + x)) / s,        V(x) = (1 - rho) x / phi(x),

over the segment from 0 to rho (1 - b(s)), under the complex weight whose hazard rate is
1 / (s - phi(s + x)). That rate has a pole at the segment's end, so the weight ends in a power.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.gauss import gauss_rule
from queuecli.numerics.values import Values
from queuecli.routes.derived.support import chance_of_zero
from queuecli.routes.derived.transforms import ROUNDING, Root, Transformed, busy_root
from queuecli.routes.queue import Queue

ROUTE = "kingman"
COST = 200  # the values of the law's transform that one value of this takes, roughly
_GROWTH = 4.0  # from one panel to the next
_FIRST_POWER = 4  # the first panel's nodes crowd towards 0, where a heavy tail is singular
_CHECKED_EVERY = 12  # of the points s, on a second set of panels
_POINTS_AT_ONCE = 512


class Rule(NamedTuple):
    """A Gauss rule on [0, 1]."""

    nodes: Floats
    weights: Floats
    running: Floats  # from values at the nodes to the integrals from 0 up to each node
    to_legendre: Floats  # from values at the nodes to coefficients


def random_delay(queue: Queue, s: Complexes, *, order: int) -> Transformed:
    """With `order` nodes a panel; the error falls about tenfold with each."""
    parts = [
        _checked(queue, s[i : i + _POINTS_AT_ONCE], _rule(order))
        for i in range(0, s.size, _POINTS_AT_ONCE)
    ]
    return Transformed._make(map(np.concatenate, zip(*parts, strict=True)))


def random_delay_density_at_zero(queue: Queue) -> Values:
    """The limit of s times the transform, in which the weight is uniform."""
    zero = chance_of_zero(queue.law)
    length, rule = queue.load * (1 - zero), _rule(16)
    first = min(_knee(queue) / length, 1 / 16)
    edges = np.geomspace([first], 1.0, _panel_count(first) + 2, axis=1)
    y, jacobian = _nodes(edges, rule)
    x = length * y.ravel().astype(complex)
    g = queue.law.transform(x)
    heights = (queue.slack * x / queue.phi(x, g) * (g.value - zero)).real
    density = (1 - zero) * heights @ (jacobian * rule.weights).ravel()
    return Values.from_relative(density / queue.law.mean, 1e-12 / (1 - zero), ROUTE)


def _checked(queue: Queue, s: Complexes, rule: Rule) -> Transformed:
    root = busy_root(queue, s)
    averages = _averages(queue, s, root, rule, stretch=1.0)
    few = np.unique(np.r_[: min(s.size, 2), 0 : s.size : _CHECKED_EVERY, s.size - 1])
    part = Root(root.z[few], Transform._make(form[few] for form in root.g), root.relative_error)
    again = _averages(queue, s[few], part, rule, stretch=0.6)
    misfit = np.abs(again / averages[:, few] - 1).max(axis=0)
    nearby = np.maximum(misfit[:-1], misfit[1:]) if few.size > 1 else misfit
    between = np.minimum(np.searchsorted(few, np.arange(s.size), side="right"), nearby.size) - 1
    return Transformed.within(*averages, nearby[between] + root.relative_error + ROUNDING)


def _averages(queue: Queue, s: Complexes, root: Root, rule: Rule, stretch: float) -> Complexes:
    """Two rows: the transform and its complement. Axes below are s, panel and node."""
    end = queue.load * root.g.complement
    edges = _edges(queue, s, end, stretch)
    y, jacobian = _nodes(edges, rule)
    x, s = end[:, None, None] * y, s[:, None, None]
    plain, moved = (_transform(queue, z) for z in (x, s + x))
    gap = np.where(  # s - phi(s + x), in whichever form does not cancel
        np.abs(s + x) < 1,
        queue.load * (s - moved.remainder) - queue.slack * x,
        queue.load * moved.complement - x,
    )
    hazard = end[:, None, None] * jacobian / gap
    weights = _weights(hazard, 1 / queue.phi_slope(root.g), rule)
    phi = queue.phi(x, plain)
    fifo, fifo_complement = queue.slack * x / phi, queue.load * plain.remainder / phi
    value = fifo * (moved.complement - plain.complement) / s
    complement = fifo_complement + fifo * (moved.remainder - plain.remainder) / s
    return (np.array([value, complement]) * weights).sum(axis=(2, 3)) / weights.sum(axis=(1, 2))


def _weights(hazard: Complexes, power: Complexes, rule: Rule) -> Complexes:
    """The weight's share at each node, from its hazard rate in each panel's own coordinate."""
    to_end = 1 - rule.nodes
    smooth = hazard.copy()
    smooth[:, -1] -= power[:, None] / to_end
    totals = smooth @ rule.weights
    before = np.cumsum(totals[:, :-1], axis=1)
    survival = np.exp(-np.pad(before, ((0, 0), (1, 0)))[..., None] - smooth @ rule.running)
    weights: Complexes = survival * hazard * rule.weights
    last = survival[:, -1] * hazard[:, -1] * to_end * _power_weights(power, rule)
    # In heavy traffic the weight is spent long before the last panel, whose rule may overflow.
    weights[:, -1] = np.where(before[:, -1:].real < -math.log(ROUNDING), last, 0.0)
    return weights


def _power_weights(power: Complexes, rule: Rule) -> Complexes:
    """The rule on the same nodes for the integral of f(y) (1 - y)^(power - 1)."""
    degree = np.arange(rule.nodes.size)
    ratios = np.where(degree == 0, 1, degree - power[:, None]) / (degree + power[:, None])
    weights: Complexes = np.cumprod(ratios, axis=1) @ rule.to_legendre
    return weights


def _edges(queue: Queue, s: Complexes, end: Complexes, stretch: float) -> Floats:
    """The panels' upper ends, as shares of each segment."""
    first = stretch * np.minimum(np.minimum(np.abs(s) / 16, _knee(queue)) / np.abs(end), 1 / 16)
    first = np.where(first > 0, first, 1 / 16)  # the root has failed there, and NaN will tell
    # Near the branch point a second root of Kendall's equation closes in on the end.
    closing = stretch / _GROWTH ** np.arange(1, 4 if s.real.min() < 0 else 2)
    growing = np.geomspace(first, 1 - closing[0], _panel_count(first.min()) + 1, axis=1)
    return np.hstack([growing, np.tile([*(1 - closing[1:]), 1.0], (s.size, 1))])


def _panel_count(first: float) -> int:
    return math.ceil(-math.log(first) / math.log(_GROWTH))


def _nodes(edges: Floats, rule: Rule) -> tuple[Floats, Floats]:
    """The nodes of every panel, and their rates of change with the panel's own coordinate."""
    widths = np.diff(edges, prepend=0.0)[..., None]
    powers = np.where(np.arange(edges.shape[1]) == 0, _FIRST_POWER, 1)[:, None]
    starts = np.pad(edges[:, :-1], ((0, 0), (1, 0)))[..., None]
    return starts + widths * rule.nodes**powers, widths * powers * rule.nodes ** (powers - 1)


@lru_cache(maxsize=4)
def _knee(queue: Queue) -> float:
    """The x below which V hardly differs from 1, or too few x lie for that to matter."""
    x = queue.slack / _GROWTH ** np.arange(24, dtype=complex)
    g = queue.law.transform(x)
    departure = (queue.load * g.remainder / queue.phi(x, g) * x).real
    return float(x[np.argmax(departure < 1e-3 * queue.slack)].real)


def _transform(queue: Queue, z: Complexes) -> Transform:
    return Transform._make(form.reshape(z.shape) for form in queue.law.transform(z.ravel()))


@cache
def _rule(order: int) -> Rule:
    nodes, weights = gauss_rule(order)
    to_legendre = np.linalg.inv(legendre.legvander(2 * nodes - 1, order - 1))
    running = legendre.legval(2 * nodes - 1, legendre.legint(to_legendre, lbnd=-1))
    return Rule(nodes, weights, running / 2, to_legendre)
