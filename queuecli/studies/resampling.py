"""The bootstrap intervals of one case's exact values."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from queuecli.distribution.exact import Distribution
from queuecli.errors import OverloadError, UndefinedError
from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats
from queuecli.scenarios.request import Point
from queuecli.studies.bootstrap import bootstrap_interval
from queuecli.studies.series import estimate

# An overloaded resample lies beyond every stable one, on this side.
_IN_OVERLOAD = {"ccdf": 1.0, "logccdf": 0.0, "cdf": 0.0}
_IN_OVERLOAD |= dict.fromkeys(("mean", "variance", "moment", "quantile", "iccdf"), np.inf)


def interval_ends(
    service: Law,
    build: Callable[[Law], Distribution],
    asked: Mapping[str, Sequence[Point]],
    *,
    resamples: int,
    seed: int,
) -> list[dict[tuple[str, Point], float]]:
    """The lower ends and the upper ends, by quantity and point; NaN where there is none."""

    def compute(law: Law) -> Floats:
        try:
            distribution = build(law)
        except OverloadError:
            return np.array([_IN_OVERLOAD.get(quantity, np.nan) for quantity, _ in places])
        return np.concatenate([_values(distribution, *each) for each in asked.items()])

    places = [(quantity, point) for quantity, points in asked.items() for point in points]
    ends = bootstrap_interval(service, compute, resamples=resamples, seed=seed)
    return [dict(zip(places, end.tolist(), strict=True)) for end in ends]


def _values(distribution: Distribution, quantity: str, points: Sequence[Point]) -> Floats:
    values = np.full(len(points), np.nan)
    with suppress(UndefinedError):
        values[:] = estimate(distribution, quantity, points).value
    return values
