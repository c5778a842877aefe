"""From a parameter that was worked out exactly to the double that a law computes with."""

import sys
from fractions import Fraction

from queuecli.errors import InputError


def representable(name: str, value: Fraction | float) -> float:
    """A positive value as a double, if it and its inverse both fit in one."""
    if not sys.float_info.min <= value <= sys.float_info.max:
        size = "small" if value < 1 else "large"
        raise InputError(
            f"these parameters make the {name} too {size} to compute with; check them, or use"
            " another unit of time"
        )
    return float(value)
