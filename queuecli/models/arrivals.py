"""The arrivals of the last-departure model, from each of the ways in which a user gives them."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from queuecli import limits
from queuecli.errors import InputError, unknown
from queuecli.laws.checks import exactly_one, finite, nonnegative, numbers, positive
from queuecli.numerics.arrays import EPS, Floats
from queuecli.routes.departures.inspection import Group
from queuecli.routes.departures.pieces import Pieces
from queuecli.routes.departures.rate_curve import RateCurve
from queuecli.routes.departures.remaining import Arrivals

_PIECE_KEYS = ("start", "end", "rate")
_GROUP_KEYS = ("items", "servers", "time", "probability", "probabilities", "start")
_MOST_ARRIVALS = 1e300
_T = TypeVar("_T")


def resolve_arrivals(
    arrival_rate: object, horizon: object, rates: object, inspection: object
) -> tuple[Arrivals, list[Group]]:
    """The arrivals, and the groups of items behind them if they come from an inspection."""
    key = exactly_one(arrival_rate=arrival_rate, rates=rates, inspection=inspection)
    if key == "arrival_rate":
        return Pieces.constant(positive(key, arrival_rate), _own_horizon(horizon, key)), []
    if callable(rates):
        return RateCurve(rates, finite("horizon", _own_horizon(horizon, "a rate function"))), []
    if key == "rates":
        return _pieces(_rate_rows(rates), horizon, key), []
    groups = _groups(inspection)
    rows = np.concatenate([group.poisson_pieces() for group in groups])
    return _pieces(rows, horizon, key), groups


def _own_horizon(horizon: object, source: str) -> float:
    if horizon is None:
        steady = ", or inf for the steady state" if source == "arrival_rate" else ""
        raise InputError(
            f"with {source}, give horizon too: how long the arrivals last{steady}", key="horizon"
        )
    if isinstance(horizon, float) and horizon == math.inf:
        return math.inf
    return positive("horizon", horizon)


def _pieces(rows: Floats, horizon: object, key: str) -> Pieces:
    start, end, rate = rows.T
    last = float(end.max())
    if not float(rate.max()) * max(last, rate.size) < _MOST_ARRIVALS:
        raise InputError(f"these {key} are too large to compute with; check their unit", key=key)
    given = last if horizon is None else positive("horizon", horizon)
    if given < last * (1 - 4 * EPS):
        raise InputError(
            f"horizon is {given:.10g}, but the arrivals go on until {last:.10g}; raise it, or leave"
            " it out to count from their end",
            key="horizon",
        )
    return Pieces.between(start, end, rate, max(given, last))


def _rate_rows(rates: object) -> Floats:
    if isinstance(rates, np.ndarray) and rates.dtype.kind in "fiu" and rates.shape[1:] == (3,):
        rows = rates.astype(float)
        valid = np.isfinite(rows).all(axis=1) & (rows >= 0).all(axis=1) & (rows[:, 1] > rows[:, 0])
        if rows.size and valid.all():
            return rows
    return np.array(_each(_rate_row, rates, "rates", "piece", "{start, end, rate}"))


def _rate_row(piece: object) -> tuple[float, float, float]:
    if isinstance(piece, Mapping):
        _check_keys(piece, _PIECE_KEYS, required=_PIECE_KEYS)
        piece = [piece[name] for name in _PIECE_KEYS]
    given = list(piece) if isinstance(piece, Iterable) and not isinstance(piece, str) else []
    if len(given) != len(_PIECE_KEYS):
        raise InputError(f"give start, end and rate, not {piece!r:.60}")
    start, end, rate = map(nonnegative, _PIECE_KEYS, given)
    if end <= start:
        raise InputError(f"end must be after start, but they are {end:.10g} and {start:.10g}")
    return start, end, rate


def _groups(inspection: object) -> list[Group]:
    """A group without a start follows the one before it."""
    free_from = 0.0

    def following(keys: object) -> Group:
        nonlocal free_from
        group = _group(keys, free_from)
        free_from = group.end
        return group

    return _each(
        following, inspection, "inspection", "group", "{items, servers, time, probability}"
    )


def _group(keys: object, free_from: float) -> Group:
    if not isinstance(keys, Mapping):
        raise InputError(f"give items, servers, time and probability by name, not {keys!r:.60}")
    _check_keys(keys, _GROUP_KEYS, required=["time"])
    name = exactly_one(probability=keys.get("probability"), probabilities=keys.get("probabilities"))
    chances = numbers(name, [keys[name]] if name == "probability" else keys[name])
    if (outside := chances[(chances < 0) | (chances > 1)]).size:
        raise InputError(f"{name} must be between 0 and 1, not {outside[0]:g}")
    if name == "probability":
        _check_keys(keys, _GROUP_KEYS, required=["items"])
    items = _whole("items", keys.get("items", chances.size))
    if name == "probabilities" and items != chances.size:
        raise InputError(f"there are {items} items and {chances.size} probabilities; give one each")
    servers, time = _whole("servers", keys.get("servers", 1)), positive("time", keys["time"])
    group = Group(items, servers, time, chances, nonnegative("start", keys.get("start", free_from)))
    if not group.start < group.end < _MOST_ARRIVALS or servers / time > _MOST_ARRIVALS:
        raise InputError(f"a time of {time:g} is out of range beside a start of {group.start:g}")
    return group


def _each(read: Callable[[object], _T], given: object, key: str, part: str, form: str) -> list[_T]:
    """Every part of a list, with the place of a faulty one in its message."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{key} must be a list of {form}, not {given!r:.60}", key=key)
    parts = []
    for number, entry in enumerate(given, start=1):
        if number > limits.POINTS:
            raise InputError(f"{key} may have at most {limits.POINTS:,} {part}s", key=key)
        try:
            parts.append(read(entry))
        except InputError as error:
            raise InputError(f"{key}, {part} {number}: {error}", key=key) from None
    if not parts:
        raise InputError(f"{key} is empty; give at least one {form}", key=key)
    return parts


def _check_keys(given: Mapping[Any, Any], known: tuple[str, ...], required: Iterable[str]) -> None:
    for name in given:
        if name not in known:
            raise unknown("key", name, known)
    for name in required:
        if name not in given:
            raise InputError(f"{name} is missing")


def _whole(name: str, value: object) -> int:
    number = positive(name, value)
    if not number.is_integer() or number > 2**53:
        raise InputError(f"{name} must be a whole number from 1 to 2^53, not {number:g}")
    return int(number)
