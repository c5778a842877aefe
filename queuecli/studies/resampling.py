"""The bootstrap intervals of one case's exact values."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from queuecli.distribution.exact import Distribution
from queuecli.errors import OverloadError, UndefinedError
from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats
from queuecli.scenarios.changes import Settings
from queuecli.scenarios.request import Point
from queuecli.studies.building import Builder
from queuecli.studies.series import estimate

# An overloaded resample lies beyond every stable one, on this side.
_IN_OVERLOAD = {"ccdf": 1.0, "logccdf": 0.0, "cdf": 0.0}
_IN_OVERLOAD |= dict.fromkeys(("mean", "variance", "moment", "quantile", "iccdf"), np.inf)


def interval_ends(
    builder: Builder, settings: Settings, asked: Mapping[str, Sequence[Point]]
) -> list[dict[tuple[str, Point], float]]:
    """The lower ends and the upper ends, by quantity and point; NaN where there is none."""

    def compute(law: Law) -> Floats:
        try:
            distribution = builder.distribution(settings, law)
        except OverloadError:
            return np.array([_IN_OVERLOAD.get(quantity, np.nan) for quantity, _ in places])
        return np.concatenate([_values(distribution, *each) for each in asked.items()])

    places = [(quantity, point) for quantity, points in asked.items() for point in points]
    ends = builder.interval(settings, compute)
    return [dict(zip(places, end.tolist(), strict=True)) for end in ends]


def _values(distribution: Distribution, quantity: str, points: Sequence[Point]) -> Floats:
    values = np.full(len(points), np.nan)
    with suppress(UndefinedError):
        values[:] = estimate(distribution, quantity, points).value
    return values
