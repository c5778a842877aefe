"""Moments of the M/G/1 queue, as series of positive terms E[X^n] / n! in mean service times.

Call these inside `wide_decimals()`. A series that stops short has no finite moments beyond.
"""

import math
from decimal import Decimal

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL
from queuecli.numerics.power_series import (
    Series,
    derivative,
    exponential,
    power,
    product,
    product_term,
)
from queuecli.numerics.values import Values
from queuecli.routes.queue import Queue


def service_series(law: Law, order: int) -> Series:
    """The service time's terms, from 0 to `order`."""
    terms = [Decimal(1), Decimal(1)][: order + 1]
    for n in range(2, order + 1):
        with np.errstate(all="ignore"):
            moment = Decimal(law.unit_moment(n))
            if moment.is_infinite():
                moment = Decimal(law.log_unit_moment(n)).exp()
        if moment.is_infinite():
            break
        terms.append(moment / math.factorial(n))
    return terms


def first_passage_term(queue: Queue, service: Series, work: Series, order: int) -> Decimal:
    """Term `order` (1 or more) of the time until the system empties, from the given initial work.

    That time's generating function is work(w), where w solves Kendall's equation u = w h(w), so
    Lagrange's theorem gives each term by itself.
    """
    if min(len(service), len(work)) <= order:
        return Decimal("Infinity")
    h = [Decimal(queue.slack), *(-Decimal(queue.load) * term for term in service[2 : order + 1])]
    return product_term(derivative(work), power(h, -order), order - 1) / order


def busy_period_series(queue: Queue, order: int) -> Series:
    """The busy period's terms, from 0 to `order`."""
    service = service_series(queue.law, order)
    terms = (first_passage_term(queue, service, service, n) for n in range(1, len(service)))
    return [Decimal(1), *terms]


def served_term(queue: Queue, customers: int, first_arrivals: Decimal, order: int) -> Decimal:
    """Term `order` of the number served, from `customers` and a Poisson number more.

    Lagrange's theorem gives the binomial moments, from the law of the arrivals during one service.
    Stirling's numbers then make a raw moment of them, and every term on the way is positive.
    """
    service = service_series(queue.law, order)
    if len(service) <= order:
        return Decimal("Infinity")
    arrivals = [part * Decimal(queue.load) ** n for n, part in enumerate(service)]
    h = [Decimal(queue.slack), *(-part for part in arrivals[2:])]
    present = [Decimal(math.comb(customers, n)) for n in range(order + 1)]
    start = derivative(product(present, exponential(first_arrivals, order + 1)))
    ratio = product(arrivals, power(h, -1))
    total = Decimal(0)
    for k in range(1, order + 1):
        surjections = sum((-1) ** j * math.comb(k, j) * (k - j) ** order for j in range(k))
        total += surjections * product_term(start, power(ratio[:k], k), k - 1) / k
    return total / math.factorial(order)


def term(series: Series, order: int) -> Decimal:
    return series[order] if order < len(series) else Decimal("Infinity")


def moment_values(queue: Queue, series_term: Decimal, order: int, unit: float) -> Values:
    """The moment that a term stands for, where the series counts in multiples of `unit`."""
    if series_term.is_infinite():
        return Values.exact(math.inf)
    moment = series_term * math.factorial(order) * Decimal(unit) ** order
    # The arithmetic is exact to 50 digits: the error is that of the inputs, each used order times.
    growth = abs(float(series_term.ln())) if series_term else 0.0
    error = order * (8 * EPS + 2 * queue.slack_error + queue.law.mean_error) + 4 * EPS * growth
    if SMALLEST_NORMAL <= float(moment) < math.inf:
        return Values.from_relative(float(moment), error, "moment-series")
    return Values.from_log(float(moment.ln()), error, "moment-series")
