"""One point of an accuracy sweep."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """A quantity of a queue whose inputs are read as exact doubles."""

    family: str  # the row of the accuracy table
    law: dict  # as a scenario writes it, with its `type`
    rho: float
    variable: str  # busy, fifo, lifo, or gim1 (the law is then that of the interarrival times)
    quantity: str  # ccdf, cdf or pdf; waits count all customers
    t: float
