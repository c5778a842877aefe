"""Two-stage inspection, (1.1) and (1.2) of Goldberg and Whitt (2007).

A first stage of several servers takes the same time over every item, and refers each to a second
stage, with unlimited servers, with that item's own probability.
"""

from dataclasses import dataclass

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.departures.areas import law_ccdf, law_pdf
from queuecli.routes.departures.broken_line import MOST_KINKS, BrokenLine
from queuecli.routes.departures.remaining import Remaining, sum_of_terms

_CERTAIN = (
    1000.0  # the share of an item that is sure to be there: it makes the cdf 0, and is finite
)


@dataclass(frozen=True, eq=False)
class Group:
    """Items inspected in order. `probabilities` holds one for each item, or one for all."""

    items: int
    servers: int
    time: float
    probabilities: Floats
    start: float

    @property
    def end(self) -> float:
        return self.start + self.items * self.time / self.servers

    def poisson_pieces(self) -> Floats:
        """Rows of start, end and rate: each item's chance, spread evenly over its turn."""
        done = np.linspace(0, self.items, self.probabilities.size + 1)
        edges = self.start + done * self.time / self.servers
        rates = self.probabilities * self.servers / self.time
        return np.column_stack([edges[:-1], edges[1:], rates])

    def exits(self) -> Floats:
        """Rows of the time at which each item leaves the first stage, and its probability."""
        times = self.start + self.time * (np.arange(self.items) // self.servers + 1)
        return np.column_stack([times, np.broadcast_to(self.probabilities, self.items)])


class ItemByItem(Remaining):
    """Minus the logarithm of the chance that no item is still in the second stage.

    That is not a mean, but it gives the cdf as M does. A last round that does not fill the
    servers ends after the horizon, so its items have negative ages.
    """

    def __init__(self, law: Law, groups: list[Group], horizon: float) -> None:
        exits = np.concatenate([group.exits() for group in groups])
        kinds, self._counts = np.unique(exits[exits[:, 1] > 0], axis=0, return_counts=True)
        self._law, self._probabilities = law, kinds[:, 1]
        # Times such as 0.1 + 0.2 are meant to fall on an atom at 0.3, not just before it.
        self._rounding = 4 * EPS * horizon
        ages = horizon - kinds[:, 0]
        self.ages = np.where(np.abs(ages) <= self._rounding, 0.0, ages)
        self._has_atoms = law.atoms()[0].size > 0
        self.cost = self.ages.size
        # Either side of each age, so that a jump of M gets a panel of its own despite rounding.
        margin = 16 * EPS * (horizon + law.kinks().max(initial=0.0))
        self.jumps = np.union1d(self.ages - margin, self.ages + margin)

    def mean(self, x: Floats) -> Values:
        return sum_of_terms(self._share, x, self.cost)

    def decline(self, x: Floats) -> Values:
        return sum_of_terms(self._decline_share, x, self.cost)

    def broken_line(self) -> BrokenLine | None:
        steps = np.union1d(0.0, self._law.atoms()[0])
        if not is_discrete(self._law) or steps.size * self.cost > MOST_KINKS:
            return None
        staying = np.outer(self._probabilities, np.append(1.0, self._law.ccdf(steps)))
        shares = np.minimum(-np.log1p(-staying), _CERTAIN) * self._counts[:, None]
        times = steps - self.ages[:, None]
        return BrokenLine.from_drops(times.ravel(), -np.diff(shares).ravel())

    def _share(self, x: Floats, kind: Integers) -> Values:
        staying, gone = self._chances(x, kind)
        factor = np.where(staying.value < 0.5, -np.log1p(-staying.value), -np.log(gone))
        factor = np.where(staying.value < EPS, 1.0, factor / staying.value)
        return staying.times(np.minimum(factor, _CERTAIN) * self._counts[kind])

    def _decline_share(self, x: Floats, kind: Integers) -> Values:
        _, gone = self._chances(x, kind)
        spent = x + self.ages[kind]
        weight = np.log(self._probabilities[kind] * self._counts[kind])
        density = law_pdf(self._law, np.abs(spent))
        logs = density.log_value + weight + np.minimum(-np.log(gone), _CERTAIN)
        return Values.from_log(
            np.where(spent < 0, -np.inf, logs), density.relative_error, CLOSED_FORM
        )

    def _chances(self, x: Floats, kind: Integers) -> tuple[Values, Floats]:
        """That an item is still to leave the second stage, and that it is not."""
        spent = x + self.ages[kind]
        if self._has_atoms:
            spent = spent + (self._rounding + 2 * EPS * x) * (self.ages[kind] != 0)
        ccdf = law_ccdf(self._law, np.maximum(spent, 0.0))
        logs = np.where(spent < 0, 0.0, ccdf.log_value)
        chance = self._probabilities[kind]
        staying = Values.from_log(logs, ccdf.relative_error, CLOSED_FORM).times(chance)
        return staying, (1 - chance) - chance * np.expm1(logs)
