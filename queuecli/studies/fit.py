"""Which law describes measured durations, and how well."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import optimize

from queuecli.errors import InputError, QueueError
from queuecli.laws.catalog import law_class
from queuecli.laws.deterministic import Deterministic
from queuecli.laws.law import Law
from queuecli.measured.durations import read_durations, summarize
from queuecli.measured.wording import counted
from queuecli.numerics.arrays import Floats
from queuecli.studies.likelihood import ESTIMATORS, condensed
from queuecli.tables.record import Record
from queuecli.tables.table import Row, Table

_LEVELS = (0.9, 0.99, 0.999)
_COLUMNS = ("AIC gap", "KS", "mean", *(f"{100 * level:g}%" for level in _LEVELS))
_QUANTITIES = (
    ("aic-gap", None),
    ("ks-distance", None),
    ("mean", None),
    *(("quantile", level) for level in _LEVELS),
)
_SETTING = re.compile(r"\bset (column|delimiter|decimal|unit)\b")
_CONSTANT_SCV = 1e-14
_WIDEST_RATIO = 1e100  # of the mean to a value; a smaller value is as good as 0
_FEW_VALUES = 30
_KS_POINTS = 100_000
# The 1% point of Kolmogorov's law; in a huge sample, a distance must also be enough to matter.
_KS_CRITICAL, _KS_MATERIAL = 1.63, 0.02
_MEAN_MATERIAL = 0.02


class FitResult(NamedTuple):
    table: Table
    service_line: str  # for a scenario


class Fitted(NamedTuple):
    """A law as its `service:` line gives it, with its parameters rounded."""

    law: Law
    written: dict[str, str]
    aic: float
    distance: float

    @property
    def mapping(self) -> str:
        pairs = ", ".join(f"{key}: {value}" for key, value in self.written.items())
        return f"{{type: {self.law.name}, {pairs}}}"


def fit_file(
    path: Path,
    column: str | None = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    unit: str | None = None,
) -> FitResult:
    try:
        read = read_durations(path, column, delimiter=delimiter, decimal=decimal, unit=unit)
    except InputError as error:  # the reader's settings are options here, not keys
        raise InputError(_SETTING.sub(r"set --\1", str(error)), key=error.key) from None
    data = np.sort(read.values)
    mean = float(np.mean(data / data[-1]) * data[-1])
    with np.errstate(all="ignore"):
        fits, failures, remarks = _fit_all(data, mean)
        rows = [
            _data_row(str(path), data, mean),
            *(_law_row(str(path), fit, fits[0].aic, mean) for fit in fits),
        ]
    nulls = [_row(str(path), name, {}, [None] * len(_COLUMNS), why) for name, why in failures]
    # No queue is stable without a finite mean. The gamma law always has one.
    chosen = next(fit for fit in fits if math.isfinite(fit.law.mean))
    table = Table(
        name=str(path),
        title=f"Laws fitted to {'standard input' if str(path) == '-' else path.name}",
        description=(
            f"Column {read.column}: {summarize(data)}.",
            "Fitted by maximum likelihood, best first. An AIC gap above 10 is clearly worse. "
            "KS is the largest distance between the law's cdf and the data's.",
            *(f"{fit.law.name}: {', '.join(map(' '.join, fit.written.items()))}." for fit in fits),
            *(f"{why}." for _, why in failures),
        ),
        label_headers=("law",),
        columns=_COLUMNS,
        rows=tuple(rows),
        records=tuple(cell for row in rows + nulls for cell in row.cells if cell),
        symbol="S",
        variable="duration",
        notes=read.remarks[1:],
        warnings=(*remarks, *_cautions(chosen, fits[0], data.size, mean)),
    )
    return FitResult(table, f"service: {chosen.mapping}")


def _fit_all(data: Floats, mean: float) -> tuple[list[Fitted], list[tuple[str, str]], list[str]]:
    """The fits, best first; the laws without one, and why; and remarks."""
    zeros = int(np.searchsorted(data, mean / _WIDEST_RATIO, side="right"))
    positive = np.maximum(data, data[zeros] / 2) if zeros else data
    scale = float(np.mean(positive / data[-1]) * data[-1])
    sample = condensed(positive / scale)
    scv = sample.average((sample.x - 1) ** 2)
    if scv < _CONSTANT_SCV:
        constant = Fitted(Deterministic(mean=mean), {"mean": _text(mean, 15)}, 0.0, 0.0)
        return (
            [constant],
            [(name, f"{name}: no fit; the durations do not vary") for name in ESTIMATORS],
            [],
        )

    digits = max(6, round(4 - math.log10(scv) / 2))  # enough to place the mean within the spread
    fits, failures = [], []
    for name, estimator in ESTIMATORS.items():
        try:
            estimated = estimator(sample)
            written = {
                key: _text(value * (scale if key in ("mean", "scale") else 1), digits)
                for key, value in estimated.parameters.items()
            }
            law = law_class(name)(**{key: float(text) for key, text in written.items()})
        except QueueError as error:
            failures.append((name, f"{name}: no fit; {error}"))
            continue
        aic = 2 * len(written) - 2 * data.size * estimated.log_likelihood
        fits.append(Fitted(law, written, aic, _ks_distance(law, data)))
    remarks = [
        f"{counted(zeros, 'zero')} fitted as {data[zeros] / 2:.6g}, half the least positive "
        "value, since these laws give 0 no probability"
    ]
    return sorted(fits, key=lambda fit: fit.aic), failures, remarks if zeros else []


def _text(value: float, digits: int) -> str:
    """With a point before any exponent, which every YAML reader then takes for a number."""
    text = f"{value:.{digits}g}"
    return text if "." in text else text.replace("e", ".0e")


def _ks_distance(law: Law, data: Floats) -> float:
    """Exact up to `_KS_POINTS` values, and within about one part in that many beyond."""
    ranks = np.arange(0, data.size, math.ceil(data.size / _KS_POINTS))
    excess = law.cdf(data[ranks]) - ranks / data.size
    return float(max(excess.max(), 1 / data.size - excess.min()))


def _quantile(law: Law, level: float, typical: float) -> float:
    if law.atoms()[0].size:
        return law.mean

    def excess(log_ratio: float) -> float:
        return float(law.cdf(typical * np.exp([log_ratio]))[0]) - level

    low, high = -700 - min(math.log(typical), 0), 700 - max(math.log(typical), 0)
    if excess(low) > 0 or excess(high) < 0:
        return 0.0 if excess(low) > 0 else math.inf
    return typical * math.exp(optimize.brentq(excess, low, high, xtol=1e-13, maxiter=300))


def _data_row(name: str, data: Floats, mean: float) -> Row:
    quantiles = np.quantile(data, _LEVELS, method="inverted_cdf").tolist()
    row = _row(name, "data", {"count": data.size}, [None, None, mean, *quantiles])
    note = "the sample is too small to reach this level, so this is its largest value"
    cells = (
        cell._replace(note=note) if cell.at and (1 - cell.at) * data.size < 1 else cell
        for cell in row.cells[2:]
        if cell
    )
    return Row(row.labels, (None, None, *cells))


def _law_row(name: str, fit: Fitted, best_aic: float, typical: float) -> Row:
    parameters = {f"service.{key}": float(text) for key, text in fit.written.items()}
    quantiles = [_quantile(fit.law, level, typical) for level in _LEVELS]
    values = [fit.aic - best_aic, fit.distance, fit.law.mean, *quantiles]
    return _row(name, fit.law.name, {"service.type": fit.law.name, **parameters}, values)


def _row(
    name: str,
    label: str,
    parameters: Mapping[str, object],
    values: Sequence[float | None],
    note: str | None = None,
) -> Row:
    method = "sample" if label == "data" else "maximum-likelihood"
    cells = (
        Record(name, label, parameters, quantity, at, method, value, note=note)
        for (quantity, at), value in zip(_QUANTITIES, values, strict=True)
    )
    return Row((label,), tuple(cells))


def _cautions(chosen: Fitted, best: Fitted, count: int, mean: float) -> Iterator[str]:
    name = chosen.law.name
    if count < _FEW_VALUES:
        yield f"with only {counted(count, 'value')}, the ranking and the tails are guesses"
    if chosen is not best:
        yield (
            f"the best fit, {best.law.name}, has an infinite mean, which overloads any queue; "
            f"the service line gives {name} instead"
        )
    if chosen.distance > max(_KS_CRITICAL / math.sqrt(count), _KS_MATERIAL):
        yield (
            f"even {name} fits poorly (KS {chosen.distance:.2g}); the durations themselves may "
            "serve better, as a law of type samples"
        )
    if abs(chosen.law.mean / mean - 1) > _MEAN_MATERIAL:
        yield (
            f"the mean of the {name} fit is {chosen.law.mean / mean - 1:+.0%} from the data's, "
            "and so is the load at a given arrival rate"
        )
