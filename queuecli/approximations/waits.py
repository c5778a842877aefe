"""The approximations to the M/G/1 wait of Abate and Whitt (1997), whose equations are cited.

The formulas are for all customers. The densities that the paper leaves out are the derivatives of
its tails.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import k0e, k1e

from queuecli.approximations.brownian import log_h1, log_h1_descent
from queuecli.approximations.tail_parameters import (
    finite_unit_moment,
    require_known_tail,
    tail_parameters,
)
from queuecli.distribution.approximation import Curve, Formulas, falling_tail
from queuecli.errors import UndefinedError
from queuecli.numerics.arrays import Floats
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import cramer_root


class Logs(NamedTuple):
    """The logarithms of what an approximation gives."""

    ccdf: Curve | None = None
    pdf: Curve | None = None
    moment: Callable[[int], float] | None = None
    constants: Mapping[str, Callable[[], float]] | None = None  # these are not logarithms

    def formulas(self, share: float, scale: float) -> Formulas:
        """Given that the customer is among the `share` who wait; `scale` is a typical wait."""
        ccdf, pdf, moment, constants = self
        log_share = math.log(share)
        tail = falling_tail(lambda t: ccdf(t) - log_share, scale) if ccdf else Formulas()
        return replace(
            tail,
            logpdf=(lambda t: pdf(t) - log_share) if pdf else None,
            moment=(lambda n: float(np.exp(moment(n) - log_share))) if moment else None,
            constants=constants or {},
        )


def log_omega(queue: Queue) -> float:
    """(3.6). The alpha of (3.7) is that of the 1995 paper over the root of tau."""
    tail = tail_parameters(queue)
    return (
        math.log(queue.arrival_rate * tail.alpha) - math.log(tail.tau) / 2 - 2 * math.log(tail.zeta)
    )


def lifo_asymptotic_normal(queue: Queue) -> Logs:
    """Theorem 4.1."""
    tau = tail_parameters(queue).tau
    form = _scaled_h1(math.log(2) + log_omega(queue) - 1.5 * math.log(tau), tau / 2)
    return form._replace(constants=_tail_constants(queue))


def lifo_standard_asymptotic(queue: Queue) -> Logs:
    """(3.3) and (3.2)."""
    tau, constant = tail_parameters(queue).tau, log_omega(queue) - math.log(math.pi) / 2

    def logccdf(t: Floats) -> Floats:
        return constant - 1.5 * np.log(t) - t / tau

    return Logs(logccdf, lambda t: logccdf(t) - math.log(tau), None, _tail_constants(queue))


def _tail_constants(queue: Queue) -> dict[str, Callable[[], float]]:
    tail, omega = tail_parameters(queue), log_omega(queue)
    return {"zeta": lambda: tail.zeta, "tau": lambda: tail.tau, "omega": lambda: math.exp(omega)}


def lifo_heavy_traffic(queue: Queue) -> Logs:
    """(2.9), with the moments (7.1)."""
    slack, mean = queue.slack, _mean_wait(queue)
    scale = queue.law.mean * queue.law.unit_moment(2) / slack**2

    def log_moment(n: int) -> float:
        ways = math.perm(2 * n - 2, n - 1)
        return math.log(ways) + n * math.log(mean) - (n - 1) * math.log(slack)

    return _scaled_h1(math.log(slack / 2), scale)._replace(moment=log_moment)


def lifo_catalan(queue: Queue, log_fifo_moment: Callable[[int], float]) -> Logs:
    """The corollary to (7.1), which is exact for the first two moments."""

    def log_moment(n: int) -> float:
        catalan = math.comb(2 * n - 2, n - 1) // n
        return math.log(catalan) + log_fifo_moment(n) - (n - 1) * math.log(queue.slack)

    return Logs(moment=log_moment)


def fifo_heavy_traffic(queue: Queue) -> Logs:
    """The exponential law with the exact mean, whose moments are (7.2)."""
    mean = _mean_wait(queue)
    return _exponential(0.0, mean)._replace(
        moment=lambda n: math.lgamma(n + 1) + n * math.log(mean)
    )


def fifo_standard_asymptotic(queue: Queue) -> Logs:
    """Cramer and Lundberg's: the residue of the Pollaczek-Khinchine transform at its first pole."""
    root = cramer_root(queue)
    if root is None:
        require_known_tail(queue.law)
        raise UndefinedError(
            f"the Cramer-Lundberg equation has no root for this {queue.law.name} law at this load,"
            " so the tail is not exponential"
        )
    slope = queue.phi_slope(queue.law.transform(np.array([root], dtype=complex)))[0].real
    return _exponential(math.log(-queue.slack / slope), -queue.law.mean / root)


def random_heavy_traffic(queue: Queue) -> Logs:
    """The product of two exponential variables (Kingman 1962), whose moments are (7.3)."""
    mean = _mean_wait(queue)

    def logccdf(t: Floats) -> Floats:
        x = 2 * np.sqrt(t / mean)
        return np.where(x == 0, 0.0, np.where(x == np.inf, -x, np.log(x * k1e(x)) - x))

    def logpdf(t: Floats) -> Floats:
        x = 2 * np.sqrt(t / mean)
        density: Floats = np.log(2 * k0e(x) / mean) - x
        return density

    return Logs(logccdf, logpdf, lambda n: 2 * math.lgamma(n + 1) + n * math.log(mean))


def _mean_wait(queue: Queue) -> float:
    return queue.law.mean * queue.load * finite_unit_moment(queue.law, 2) / (2 * queue.slack)


def _scaled_h1(log_weight: float, scale: float) -> Logs:
    return Logs(
        lambda t: log_weight + log_h1(t / scale),
        lambda t: log_weight - math.log(scale) + log_h1_descent(t / scale),
    )


def _exponential(log_weight: float, scale: float) -> Logs:
    return Logs(
        lambda t: log_weight - t / scale, lambda t: log_weight - math.log(scale) - t / scale
    )
