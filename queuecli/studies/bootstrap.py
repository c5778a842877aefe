"""How far a result that rests on measured durations can be trusted."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import cast

import numpy as np

from queuecli import limits
from queuecli.errors import InputError, QueueError
from queuecli.laws.law import Law
from queuecli.laws.mixture import Mixture
from queuecli.laws.samples import Samples
from queuecli.laws.shifted import Shifted
from queuecli.numerics.arrays import Floats
from queuecli.tables.record import Record

_OUTSIDE = 0.025  # the share of resamples beyond each end of the interval
_FEWEST_RESAMPLES = 40  # with fewer, none would lie beyond an end
# A result that no more than this many of the values decide leans on the largest.
_FEW_VALUES = 10


def bootstrap_interval(
    service: Law, compute: Callable[[Law], Floats], *, resamples: int, seed: int
) -> tuple[Floats, Floats]:
    """The ends of the 95% percentile interval of each value that `compute` gives.

    A resample without a value, such as one that overloads the queue, counts against both ends.
    An end that falls among those is NaN.
    """
    if not any(_samples_in(service)):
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
        try:
            draw[:] = compute(_resampled(service, generator))
        except QueueError:  # overloaded, or a resample of nothing but zeros
            continue
    rank = math.floor(_OUTSIDE * (resamples + 1))
    # Sorting puts NaN last, which is beyond the upper end of the draws, or of their negatives.
    return -np.sort(-draws, axis=0)[-rank], np.sort(draws, axis=0)[-rank]


def sample_remarks(service: Law, records: Sequence[Record], *, bootstrapped: bool) -> list[str]:
    """What was read, and what the exact records cannot know; nothing for a law without samples."""
    remarks: list[str] = []
    for sample in _samples_in(service):
        remarks += sample.remarks
        if sample.scv > 0 and not bootstrapped:
            remarks.append(
                "sampling error dwarfs the numerical error: the sample's mean alone is uncertain "
                f"by {100 * math.sqrt(sample.scv / sample.values.size):.2g}% (one standard error); "
                "--bootstrap 200 gives an interval for each result"
            )
        if leaning := _leaning(sample, records):
            remarks.append(
                f"{leaning} on the sample's largest value, {sample.values.max():.6g}: the sample "
                "holds nothing beyond it, so the true tail may be heavier, and no bootstrap "
                "interval allows for that"
            )
    return remarks


def _samples_in(law: Law) -> Iterator[Samples]:
    if isinstance(law, Samples):
        yield law
    elif isinstance(law, Shifted):
        yield from _samples_in(law.law)
    elif isinstance(law, Mixture):
        for component in law.components:
            yield from _samples_in(component)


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


def _leaning(sample: Samples, records: Sequence[Record]) -> str | None:
    """The results that the few largest values decide, as the subject and verb of a sentence."""
    values = sample.values
    few = min(_FEW_VALUES, values.size)
    threshold = float(np.partition(values, -few)[-few])
    # Waits and the spread of busy periods follow the second moment, which one value can dominate.
    if sample.unit_moment(2) * values.size < _FEW_VALUES * (values.max() / sample.mean) ** 2:
        return "every result leans"
    for record in records:
        tail, time = _tail_and_time(record)
        # A queue adds durations up, so only without one does a time compare with the sample's.
        in_top = "rho" not in record.parameters and time >= threshold
        if in_top or tail * values.size < _FEW_VALUES or _is_dominated(sample, record):
            return "results this far into the tail lean"
    return None


def _tail_and_time(record: Record) -> tuple[float, float]:
    """The point of the tail that a record is about, as far as it tells."""
    at, value = record.at, record.value
    if at is None or value is None:
        return 1.0, 0.0
    points = {
        "ccdf": (value, at),
        "cdf": (1 - value, at),
        "logccdf": (math.exp(min(value, 0)), at),
        "quantile": (1 - at, value),
        "iccdf": (at, value),
    }
    return points.get(record.quantity, (1.0, 0.0))


def _is_dominated(sample: Samples, record: Record) -> bool:
    """Whether the largest value makes up much of the service moment behind a moment's record."""
    if record.quantity != "moment" or not record.at:
        return False
    order = int(record.at) + 1
    largest = order * math.log(sample.values.max() / sample.mean)
    return sample.log_unit_moment(order) + math.log(sample.values.size / _FEW_VALUES) < largest
