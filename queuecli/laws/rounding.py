"""From a parameter that was worked out exactly to the double that a law computes with."""

import math
import sys
from fractions import Fraction

from queuecli.errors import InputError


def representable(name: str, value: Fraction | float) -> float:
    """A positive value as a double, if it and its inverse both fit in one."""
    try:
        rounded = float(value)
    except OverflowError:
        rounded = math.inf
    if not sys.float_info.min <= rounded < math.inf:
        size = "small" if rounded < 1 else "large"
        raise InputError(
            f"these parameters make the {name} too {size} to compute with; check them, or use"
            " another unit of time"
        )
    return rounded
