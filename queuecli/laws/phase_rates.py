"""Checks that the laws made of exponential phases share."""

from queuecli import limits
from queuecli.errors import InputError
from queuecli.laws.checks import numbers
from queuecli.numerics.arrays import Floats


def phase_rates(rates: object) -> Floats:
    checked = numbers("rates", rates)
    require_few_phases("rates", checked.size)
    if (checked <= 0).any():
        raise InputError(f"rates must be above 0, not {checked.min():g}", key="rates")
    return checked


def require_few_phases(key: str, count: float) -> None:
    if count > limits.PHASES:
        raise InputError(
            f"this law would have {count:.0f} phases, and the limit is {limits.PHASES}; use fewer,"
            " or a gamma law, which takes any shape",
            key=key,
        )
