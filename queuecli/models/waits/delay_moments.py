"""Moments of the delay under each discipline, as series of terms E[D^n] / n! in mean service times.

Each term is a sum of positive ones, so none loses digits at any load or order. The functions take
the service time's series, which must reach one order further, and run inside `wide_decimals()`.
"""

from decimal import Decimal
from itertools import pairwise
from math import comb

from queuecli.models.moments import first_passage_term
from queuecli.numerics.power_series import Series, product_term
from queuecli.routes.queue import Queue


def fifo_delay_series(queue: Queue, service: Series, order: int) -> Series:
    wait = _fifo_wait_series(queue, service, order)
    return [Decimal(1), *(term / Decimal(queue.load) for term in wait[1:])]


def lifo_delay_series(queue: Queue, service: Series, order: int) -> Series:
    """The delay is the busy period begun by the rest of the service in progress.

    This gives the numbers of Abate and Whitt (1997), (6.9), without its subtraction.
    """
    terms = (first_passage_term(queue, service, service[1:], n) for n in range(1, order + 1))
    return [Decimal(1), *terms]


def random_delay_series(queue: Queue, service: Series, order: int) -> Series:
    """From the transform that `routes.derived.kingman` integrates.

    With G the service time's generating function and V the FIFO wait's, the delay's is the
    average of V(y) (G(u + y) - G(y)) / u over Kingman's weight on y.
    """
    fifo = _fifo_wait_series(queue, service, order)
    plain = _weight_moments(queue, service, order)
    # Entry [e][i] is the coefficient of u^(i+e) in the average of y^i V(y).
    tilted = [
        [sum(fifo[a] * plain[e - a][i + a] for a in range(e + 1)) for i in range(order + 1 - e)]
        for e in range(order + 1)
    ]

    def term(n: int) -> Decimal:
        # The service's term k brings y^i u^(k-1-i), for each i below k.
        pairs = ((k, i) for k in range(1, n + 2) for i in range(k))
        return sum((comb(k, i) * service[k] * tilted[n + 1 - k][i] for k, i in pairs), Decimal(0))

    return [term(n) for n in range(order + 1)]


def interruption_term(queue: Queue, service: Series, order: int) -> Decimal:
    """Under preemption, over all customers; the service's series need only reach `order`.

    The wait is the time to clear the work that arrives during one's own service, whose
    generating function is G(rho (G - 1)).
    """
    if len(service) <= order:
        return Decimal("Infinity")
    arriving = [Decimal(0), *(Decimal(queue.load) * term for term in service[1 : order + 1])]
    work = [service[order]]
    for coefficient in reversed(service[:order]):  # Horner's rule, keeping only what will count
        padded = [*work, Decimal(0)]
        work = [coefficient, *(product_term(padded, arriving, n) for n in range(1, len(padded)))]
    return first_passage_term(queue, service, work, order)


def _fifo_wait_series(queue: Queue, service: Series, order: int) -> Series:
    """Over all customers: Abate and Whitt (1997), (6.2)."""
    odds = Decimal(queue.load) / Decimal(queue.slack)
    wait = [Decimal(1)]
    for n in range(order):
        wait.append(odds * product_term(service[2:], wait, n))
    return wait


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
