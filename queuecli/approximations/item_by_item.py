"""The last departure of a two-stage inspection, without the Poisson form for its referrals."""

import numpy as np

from queuecli import limits
from queuecli.distribution.approximation import Formulas
from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.departures.inspection import Group, ItemByItem
from queuecli.routes.departures.latest import Latest
from queuecli.routes.departures.remaining import Nobody

# A method shows no error, so it withholds a value that is known less closely than this.
_LEAST_ACCURACY = 1e-4


def item_by_item(law: Law, groups: list[Group], horizon: float) -> Formulas:
    """P(T <= x) is the product, over the items, of 1 - p P(S > x + the time since its exit)."""
    if not groups:
        raise UndefinedError("item-by-item needs items: give the arrivals as an inspection")
    if sum(group.items for group in groups) > limits.POINTS:
        raise UndefinedError(f"item-by-item takes at most {limits.POINTS:,} items")
    items = ItemByItem(law, groups, horizon)
    remaining = items if items.ages.size else Nobody()
    latest = Latest(law, remaining, items.jumps, items.ages.min(initial=np.inf))

    def finite(x: Floats) -> Floats:
        return np.minimum(x, np.finfo(float).max / 2)

    return Formulas(
        logccdf=lambda x: np.where(np.isinf(x), -np.inf, latest.ccdf(finite(x)).log_value),
        cdf=lambda x: latest.cdf(finite(x)).value,
        pdf=lambda x: _trusted(latest.pdf(finite(x))),
        quantile=lambda below, above: _trusted(latest.quantile(below, above)),
        moment=lambda order: float(_trusted(latest.moment(order))[0]),
        constants={
            "variance": lambda: float(_trusted(latest.variance())[0]),
            "p-zero": lambda: float(latest.cdf(np.zeros(1)).value[0]),
        },
    )


def _trusted(values: Values) -> Floats:
    if (values.error > _LEAST_ACCURACY * values.value).any():
        raise UndefinedError("item-by-item cannot reach four digits here")
    return values.value
