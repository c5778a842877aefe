"""Moments of the delay under each discipline, as terms E[D^n] / n! in mean service times.

Each is a sum of positive terms, so none loses digits at any load or order. They take the service
time's terms, which must reach one order further, and run inside `wide_decimals()`.
"""

from decimal import Decimal
from itertools import pairwise
from math import comb

from queuecli.models.moments import first_passage_term
from queuecli.numerics.power_series import Series, product_term
from queuecli.routes.queue import Queue


def fifo_delay_term(queue: Queue, service: Series, order: int) -> Decimal:
    return fifo_wait_series(queue, service, order)[order] / Decimal(queue.load)


def fifo_wait_series(queue: Queue, service: Series, order: int) -> Series:
    """Over all customers: Abate and Whitt (1997), (6.2)."""
    odds = Decimal(queue.load) / Decimal(queue.slack)
    wait = [Decimal(1)]
    for n in range(order):
        wait.append(odds * product_term(service[2:], wait, n))
    return wait


def lifo_delay_term(queue: Queue, service: Series, order: int) -> Decimal:
    """The delay is the busy period begun by the rest of the service in progress.

    This gives the numbers of (6.8) and (6.9) without the subtraction in (6.9).
    """
    return first_passage_term(queue, service, service[1:], order)


def random_delay_term(queue: Queue, service: Series, order: int) -> Decimal:
    """From Kingman's (1962) transform, in the form that `routes.derived.kingman` integrates.

    With G the service time's generating function and V the FIFO wait's, the delay's is the
    average of V(y) (G(u + y) - G(y)) / u over Kingman's weight on y.
    """
    fifo = fifo_wait_series(queue, service, order)
    powers = _weight_moments(queue, service, order)
    # The power y^i of the difference quotient comes with u^(k-1-i), for each k above i.
    return sum(
        (
            comb(k, i) * service[k] * fifo[a] * powers[order + 1 - k - a][a + i]
            for k in range(1, order + 2)
            for i in range(k)
            for a in range(order + 2 - k)
        ),
        Decimal(0),
    )


def _weight_moments(queue: Queue, service: Series, order: int) -> list[Series]:
    """Entry [e][j] is the coefficient of u^(j+e) in the average of y^j over Kingman's weight.

    Integrating by parts gives (1 + j) <y^j> = j rho <y^(j-1) (G(u + y) - 1)>, and the term linear
    in y moves to the left. What remains needs only entries with a smaller e, or a smaller j.
    """
    load, slack = Decimal(queue.load), Decimal(queue.slack)
    mixed: list[list[Series]] = []  # [e][k][j] is the like coefficient for y^j (u + y)^k
    for e in range(order + 1):
        row = [Decimal(e == 0)]
        for j in range(1, order + 1 - e):
            curved = sum(service[k] * mixed[e + 1 - k][k][j - 1] for k in range(2, e + 2))
            row.append(j * load * (row[-1] + curved) / (1 + j * slack))
        mixed.append(_pascal_triangle(row))
    return [triangle[0] for triangle in mixed]


def _pascal_triangle(row: Series) -> list[Series]:
    rows = [row]
    while len(row) > 1:
        row = [left + right for left, right in pairwise(row)]
        rows.append(row)
    return rows
