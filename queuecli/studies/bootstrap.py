"""Percentile intervals from resamples of measured durations."""

import math
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from queuecli import limits
from queuecli.errors import InputError, QueueError
from queuecli.laws.law import Law
from queuecli.laws.mixture import Mixture
from queuecli.laws.samples import Samples
from queuecli.laws.shifted import Shifted
from queuecli.numerics.arrays import Floats
from queuecli.studies.samples import samples_in

_OUTSIDE = 0.025  # the share of resamples beyond each end of the interval
_FEWEST_RESAMPLES = 40  # with fewer, none would lie beyond an end


def bootstrap_interval(
    service: Law,
    compute: Callable[[Law], Floats],
    *,
    resamples: int,
    seed: int,
    on_resample: Callable[[], None] | None = None,
) -> tuple[Floats, Floats]:
    """The ends of the 95% percentile interval of each value that `compute` gives.

    A resample without a value, such as one that overloads the queue, counts against both ends.
    An end that falls among those is NaN.
    """
    if not any(samples_in(service)):
        raise InputError(
            "bootstrap resamples measured durations, so it needs a service law of type samples",
            key="bootstrap",
        )
    if not _FEWEST_RESAMPLES <= resamples <= limits.CASES:
        raise InputError(
            f"bootstrap must be from {_FEWEST_RESAMPLES} to {limits.CASES:,} resamples, "
            f"not {resamples}; 200 is usual",
            key="bootstrap",
        )
    if seed < 0:
        raise InputError(f"seed must be 0 or more, not {seed}", key="seed")
    size = np.size(compute(service))
    if resamples * size > limits.RECORDS:
        raise InputError(
            f"{resamples:,} resamples of {size:,} values are more than {limits.RECORDS:,} in all; "
            "ask for fewer resamples or points",
            key="bootstrap",
        )
    generator = np.random.default_rng(seed)
    draws = np.full((resamples, size), np.nan)
    for draw in draws:
        if on_resample:
            on_resample()
        try:
            draw[:] = compute(_resampled(service, generator))
        except QueueError:  # overloaded, or a resample of nothing but zeros
            continue
    rank = math.floor(_OUTSIDE * (resamples + 1))
    # Sorting puts NaN last, which is beyond the upper end of the draws, or of their negatives.
    return -np.sort(-draws, axis=0)[-rank], np.sort(draws, axis=0)[-rank]


def _resampled(law: Law, generator: np.random.Generator) -> Law:
    if isinstance(law, Samples):
        # Drawing from the sorted values makes the interval independent of the rows' order.
        drawn = generator.choice(np.sort(law.values), law.values.size)
        return Samples(values=cast(Sequence[float], drawn))
    if isinstance(law, Shifted):
        return Shifted(_resampled(law.law, generator), law.shift)
    if isinstance(law, Mixture):
        components = [_resampled(component, generator) for component in law.components]
        return Mixture(components=components, weights=list(law.weights))
    return law
