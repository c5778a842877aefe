"""Checks on parameters, each with the message that a user gets."""

import math
from collections.abc import Iterable
from numbers import Real

import numpy as np

from queuecli.errors import InputError
from queuecli.numerics.arrays import Floats


def finite(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}", key=name)
    return float(value)


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise InputError(f"{name} must be above 0, not {number:g}", key=name)
    return number


def nonnegative(name: str, value: object) -> float:
    number = finite(name, value)
    if number < 0:
        raise InputError(f"{name} must be 0 or more, not {number:g}", key=name)
    return number


def numbers(name: str, values: object) -> Floats:
    """A flat list of finite numbers, with at least one in it."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {values!r}", key=name)
    array = np.array([finite(name, value) for value in values])
    if not array.size:
        raise InputError(f"{name} is empty; give at least one number", key=name)
    return array


def probabilities_of_one(name: str, values: object) -> Floats:
    """Probabilities that sum to 1, up to the rounding of decimals; returned as given."""
    array = numbers(name, values)
    if (array < 0).any():
        raise InputError(f"{name} must be 0 or more, not {array.min():g}", key=name)
    if abs(math.fsum(array) - 1) > 1e-9:
        raise InputError(f"{name} must sum to 1, not {math.fsum(array):.12g}", key=name)
    return array


def at_most_one(**alternatives: object) -> str | None:
    """The name of the alternative that was given, if any."""
    given = [name for name, value in alternatives.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"give only one of {' and '.join(given)}", key=given[-1])
    return given[0] if given else None


def exactly_one(**alternatives: object) -> str:
    given = at_most_one(**alternatives)
    if given is None:
        raise InputError(f"give {' or '.join(alternatives)}")
    return given
