"""What there is to say about a result that rests on measured durations."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.mixture import Mixture
from queuecli.laws.samples import Samples
from queuecli.laws.shifted import Shifted
from queuecli.tables.record import Record

# A result that no more than this many of the values decide leans on the largest.
_FEW_VALUES = 10


def samples_in(law: Law) -> Iterator[Samples]:
    if isinstance(law, Samples):
        yield law
    elif isinstance(law, Shifted):
        yield from samples_in(law.law)
    elif isinstance(law, Mixture):
        for component in law.components:
            yield from samples_in(component)


def sample_notes(service: Law, *, bootstrapped: bool) -> Iterator[str]:
    """What was read, and how uncertain it is."""
    for sample in samples_in(service):
        yield from sample.remarks
        if sample.scv > 0 and not bootstrapped:
            yield (
                "sampling error dwarfs the numerical error: the sample's mean alone is uncertain "
                f"by {100 * math.sqrt(sample.scv / sample.values.size):.2g}% (one standard error); "
                "--bootstrap 200 gives an interval for each result"
            )


def sample_warnings(service: Law, records: Sequence[Record]) -> Iterator[str]:
    """What these exact records cannot know."""
    for sample in samples_in(service):
        if leaning := _leaning(sample, records):
            yield (
                f"{leaning} on the sample's largest value, {sample.values.max():.6g}: the sample "
                "holds nothing beyond it, so the true tail may be heavier, and no bootstrap "
                "interval allows for that"
            )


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
