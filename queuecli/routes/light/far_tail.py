"""Continues a tail beyond the times at which an integral has any digits left.

There it is exp(-decay_rate t) times a power of t. The power is -3/2 past a saddle, 0 past a pole
and the law's own past its branch point, so it is measured and not assumed.
"""

import math
from collections.abc import Callable

import numpy as np

from queuecli.numerics.arrays import Floats

# A tail's depth is decay_rate t. Rounding a depth of 1e12 already costs all but three digits.
_RUNG_RATIO = 4.0
_DEPTHS = _RUNG_RATIO ** np.arange(3.0, 21.0)
SHALLOWEST, DEEPEST = _DEPTHS[2], _DEPTHS[-1]
ROUGHEST = 1e-2
_RUNGS_AT_ONCE = 3


class FarTail:
    """From a function that gives logarithms and their errors, on a ladder of times."""

    def __init__(self, tail: Callable[[Floats], tuple[Floats, Floats]], decay_rate: float) -> None:
        times = _DEPTHS / decay_rate
        logs, errors = np.full(times.size, np.nan), np.full(times.size, np.inf)
        # Only the deepest three sound rungs count, and each may need a long line.
        for top in range(times.size, 0, -_RUNGS_AT_ONCE):
            rungs = slice(top - _RUNGS_AT_ONCE, top)
            logs[rungs], errors[rungs] = tail(times[rungs])
            sound = np.flatnonzero(errors[:-2] + errors[1:-1] + errors[2:] < ROUGHEST)
            if sound.size:
                break
        powers = np.diff(logs + _DEPTHS) / math.log(_RUNG_RATIO)
        last = sound[-1] + 2 if sound.size else 2
        self._decay_rate, self._time, self._log = decay_rate, times[last], logs[last]
        self._power = powers[last - 1]
        drift = abs(self._power - powers[last - 2])
        self._error = drift + errors[last - 2 : last + 1].sum() if sound.size else math.inf

    def __call__(self, t: Floats) -> tuple[Floats, Floats]:
        growth = np.log(t) - np.log(self._time)
        logs = self._log - self._decay_rate * (t - self._time) + self._power * growth
        return logs, np.where(growth > 0, self._error * (1 + growth), np.inf)
