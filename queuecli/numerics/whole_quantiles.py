"""Quantiles of a variable that takes whole values, each of which is costly to evaluate."""

import math
from functools import cache

import numpy as np

from queuecli.numerics.arrays import Floats
from queuecli.numerics.quantiles import Probability
from queuecli.numerics.values import Values

_LARGEST = 2**53


def find_whole_quantiles(
    cdf: Probability, ccdf: Probability, below: Floats, above: Floats, start: int
) -> Values:
    """The least n with cdf(n) >= below, that is with ccdf(n) <= above = 1 - below."""

    @cache
    def probability(function: Probability, n: int) -> Values:
        return function(np.array([float(n)]))

    def least(function: Probability, level: float, sign: int, doubt: int) -> float:
        """By doubling and bisection, with each probability moved by `doubt` times its error."""

        def reached(n: int) -> bool:
            found = probability(function, n)
            margin = sign * (found.log_value[0] - math.log(level))
            return bool(margin + doubt * min(found.relative_error[0], 1e300) >= 0)

        low, high = -1, start
        while not reached(high):
            low, high = high, 2 * high
            if high > _LARGEST:
                return math.inf
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if reached(middle) else (middle, high)
        return high

    def quantile(p: float, q: float) -> Values:
        if p == 0 or q == 0:
            return Values.exact(0.0 if p == 0 else math.inf)
        side = (cdf, p, 1) if p < q else (ccdf, q, -1)
        soonest, latest = least(*side, doubt=1), least(*side, doubt=-1)
        if math.isinf(soonest):
            return Values.unknown(1)
        route = probability(side[0], int(soonest)).route[0]
        return Values.from_relative(soonest, (latest - soonest) / max(soonest, 1), route)

    return Values.concatenate([quantile(p, q) for p, q in zip(below, above, strict=True)])
