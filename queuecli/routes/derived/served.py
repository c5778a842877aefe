"""The number of customers served in a busy period, after Blanc (2002), (15)-(29).

His coefficients of w^n are taken on the circle through their saddle, written as the line
w = exp(-z), so they keep their relative accuracy in the tail.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expm1, log1p

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.bromwich import Terms, bromwich
from queuecli.numerics.values import Values
from queuecli.routes.derived.passage import ROUTE, Passage, Walk, power_roundings
from queuecli.routes.queue import Queue

_WIDEST = 600.0  # |z| at which w is still within a double's range


class Step(NamedTuple):
    """The change in the queue over one service, at w = exp(-z): Psi = log(b(w) / w)."""

    gap: Complexes  # 1 - w
    g: Transform  # b(w) = g(load (1 - w)) counts the arrivals during the service
    psi: Complexes
    psi_slope: Complexes

    def roundings(self, queue: Queue, n: float, size: Floats) -> Floats:
        sensitivity = n / np.abs(self.g.value) + 2 / np.abs(self.gap * self.psi)
        point = queue.load * self.gap
        return power_roundings(queue.law, point, size, sensitivity, np.abs(self.g.value))


def step(queue: Queue, z: Complexes) -> Step:
    w, gap = np.exp(-z), -expm1(-z)
    g = queue.law.transform(queue.load * gap)
    excess = (queue.slack * gap + g.remainder) / w  # b / w - 1
    # Near w = 1 the plain forms cancel; further off, or under the dual's large load, these do.
    near = (np.abs(excess) < 0.5) & (np.abs(queue.load * gap) < 1)
    slope_near = queue.slack + g.remainder + queue.load * w * g.remainder_slope
    return Step(
        gap,
        g,
        np.where(near, log1p(excess), np.log(g.value) + z),
        np.where(near, slope_near, g.value + queue.load * w * g.slope) / g.value,
    )


def served_passage(queue: Queue, n: float, customers: int, first_arrivals: float) -> Passage:
    """M/G/1, from `customers` present and a Poisson number more, of mean `first_arrivals`."""

    def walk(z: Complexes) -> Walk:
        one = step(queue, z)
        log_start = -customers * z - first_arrivals * one.gap
        start_mean = (customers + first_arrivals * np.exp(-z)).astype(complex)
        noise = one.roundings(queue, n, np.abs(n * one.psi) + np.abs(log_start))
        return Walk(one.psi, one.psi_slope, log_start, start_mean, n * one.psi + log_start, noise)

    leftmost = -min(math.log1p(queue.law.decay_rate / queue.load), _WIDEST)
    mean = (customers + first_arrivals) / queue.slack
    return Passage(t=n, mean=mean, walk=walk, strip=(leftmost, _WIDEST), span=1.0)


def gim1_served_ccdf(dual: Queue, n: float) -> Values:
    """P(N > n) for n >= 1, by (28)."""

    def integrand(z: Complexes) -> Terms:
        one = step(dual, z)
        kernel = 1 / (n * one.gap**2)
        return Terms(n * one.psi - z, kernel, one.roundings(dual, n, n * np.abs(z)), np.abs(kernel))

    return bromwich(integrand, (0.0, _WIDEST), ROUTE, span=1.0)


def gim1_served_pmf(dual: Queue, n: float) -> Values:
    """P(N = n) for n >= 2, by (24)."""

    def integrand(z: Complexes) -> Terms:
        one = step(dual, z)
        kernel = excess_slope(dual, one.gap, one.g) / (n - 1)
        return Terms(
            (n - 1) * one.psi - z, kernel, one.roundings(dual, n, n * np.abs(z)), np.abs(kernel)
        )

    return bromwich(integrand, (0.0, _WIDEST), ROUTE, span=1.0)


def excess_slope(dual: Queue, gap: Complexes, g: Transform) -> Complexes:
    """Blanc's f'(w), where f = (1 - a(w)) / (1 - w)."""
    point = dual.load * gap
    near, far = point * g.remainder_slope - g.remainder, g.complement + point * g.slope
    return np.where(np.abs(point) < 1, near, far) / gap**2
