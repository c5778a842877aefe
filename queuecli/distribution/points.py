"""Checks on the points at which a quantity is asked for."""

import numpy as np
from numpy.typing import ArrayLike

from queuecli import limits
from queuecli.errors import InputError
from queuecli.numerics.arrays import Flags, Floats


def as_times(points: ArrayLike) -> Floats:
    times = _as_array(points, "times")
    return _require(times, times >= 0, "times", "0 or more")


def as_probabilities(points: ArrayLike, key: str = "probabilities") -> Floats:
    levels = _as_array(points, key)
    return _require(levels, (levels >= 0) & (levels <= 1), key, "between 0 and 1")


def as_orders(points: ArrayLike) -> Floats:
    orders = _as_array(points, "orders")
    valid = (orders >= 0) & (orders <= limits.MOMENT_ORDER) & (orders == np.floor(orders))
    return _require(orders, valid, "orders", f"whole numbers from 0 to {limits.MOMENT_ORDER}")


def as_counts(points: ArrayLike) -> Floats:
    counts = _as_array(points, "counts")
    valid = (counts >= 0) & np.isfinite(counts) & (counts == np.floor(counts))
    return _require(counts, valid, "counts", "whole numbers, 0 or more")


def _as_array(points: ArrayLike, key: str) -> Floats:
    try:
        if np.iscomplexobj(points):
            raise TypeError
        return np.asarray(points, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{key} must be real numbers, not {points!r:.60}", key=key) from None


def _require(points: Floats, valid: Flags, key: str, rule: str) -> Floats:
    if not valid.all():
        raise InputError(f"{key} must be {rule}, not {points[~valid].flat[0]:g}", key=key)
    return points
