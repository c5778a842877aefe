"""The law of measured durations."""

from collections.abc import Sequence

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import exactly_one, positive
from queuecli.laws.discrete import Discrete
from queuecli.limits import SAMPLE_ROWS
from queuecli.measured.durations import read_durations, summarize
from queuecli.numerics.arrays import Floats


class Samples(Discrete):
    """Each measured duration with the same probability. Give `values`, or a `file`.

    `column`, `delimiter`, `decimal` and `unit` settle what the file leaves open. The attribute
    `values` holds the whole sample, and `remarks` what the reader has to say about the file.
    With a `mean`, all durations are stretched by one factor to have it, as on another server.
    """

    name = "samples"

    def __init__(
        self,
        *,
        values: Sequence[float] | None = None,
        file: str | None = None,
        column: str | int | None = None,
        delimiter: str | None = None,
        decimal: str | None = None,
        unit: str | None = None,
        mean: float | None = None,
    ) -> None:
        exactly_one(file=file, values=values)
        settings = {"column": column, "delimiter": delimiter, "decimal": decimal, "unit": unit}
        self._source: dict[str, object] = {k: v for k, v in settings.items() if v is not None}
        self.remarks: tuple[str, ...] = ()
        if file is not None:
            read = read_durations(file, column, delimiter=delimiter, decimal=decimal, unit=unit)
            self.values, self.remarks = read.values, read.remarks
            self._source = {"file": str(file), **self._source, "column": read.column}
        elif self._source:
            key = next(iter(self._source))
            raise InputError(f"{key} applies to a file; leave it out with values", key=key)
        else:
            self.values = _durations(values)
        self._stretched = mean is not None
        if mean is not None and self.values.any():
            self.values = self.values * (positive("mean", mean) / self.values.mean())
        distinct, counts = np.unique(self.values, return_counts=True)
        self._set_atoms(distinct, counts.astype(float))

    def parameters(self) -> dict[str, object]:
        return {**self._source, "count": self.values.size, "mean": self.mean}

    def describe(self) -> str:
        source = "{file}, column {column}: ".format(**self._source) if self._source else ""
        name = f"{self.name} stretched to a given mean" if self._stretched else self.name
        return f"{name} ({source}{summarize(self.values)})"


def _durations(values: object) -> Floats:
    """A checked copy. A sample can be too long to check one value at a time."""
    try:
        array = np.asarray(values)
    except ValueError:  # rows of unequal length
        array = np.empty((0, 0))
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        raise InputError("values must be a flat list of numbers", key="values")
    if not 0 < array.size <= SAMPLE_ROWS:
        raise InputError(
            f"values must hold from 1 to {SAMPLE_ROWS:,} numbers, not {array.size:,}", key="values"
        )
    valid = np.isfinite(array) & (array >= 0)
    if not valid.all():
        place = int(np.argmin(valid))
        raise InputError(
            f"values must be finite and 0 or more, but number {place + 1} is {array[place]:g}",
            key="values",
        )
    return array.astype(float)
