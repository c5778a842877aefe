"""Ripples that a peaked law leaves in a distribution, and how high their frequencies reach.

After many services of nearly equal length the transform dies out along the line, and then comes
back near a multiple of their frequency. A sum that stops in the gap looks converged, so the number
of terms has to be known beforehand.
"""

import math

import numpy as np

from queuecli.numerics.arrays import EPS, Floats
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_SPACING = 0.15  # in the logarithm of the frequency
_FREQUENCIES = np.exp(np.arange(-7.0, 9.5, _SPACING))
_PROBE = 1e-3  # a step to the right of the axis, relative to the frequency up to 1
_FAINTEST = 1e-15


class Revivals:
    """Near the frequency y, g is a smooth part plus one that turns like exp(-delay z)."""

    def __init__(self, queue: Queue, variable: Variable) -> None:
        law, load = queue.law, queue.load
        step = _PROBE * np.minimum(_FREQUENCIES, 1.0)
        z = step + 1j * _FREQUENCIES
        g, beside = law.transform(z), law.transform(z + step)
        delay = np.log(np.abs(g.slope / beside.slope)) / step
        audible = np.abs(g.slope) > 1e3 * (EPS + law.transform_error(z))
        ripples = audible & (delay * _FREQUENCIES > math.pi)
        self._frequency, self._delay = _FREQUENCIES[ripples], delay[ripples]
        slope = g.slope[ripples] * np.exp(self._delay * step[ripples])
        turning = np.abs(slope) / self._delay
        smooth = (g.value[ripples] + g.slope[ripples] / self._delay).real
        # The decay rate of the saddle of phi near y, or of its zero.
        pull = np.minimum(load * np.abs(slope), 1.0)
        rate = (
            load * np.maximum(1 - smooth - turning, 0.0) + (pull - 1 - np.log(pull)) / self._delay
        )
        self._size = np.full(rate.size, max(1 / load, 1.0))
        if variable is Variable.FIFO_DELAY:
            rate = np.maximum(rate, np.log(self._frequency / (2 * load * turning)) / self._delay)
        elif variable is not Variable.BUSY_PERIOD:
            self._size *= np.minimum(2 * max(load, 1.0) / self._frequency, 1.0)
        self._rate = rate
        self._onset = np.minimum(self._delay, law.kinks()[:1].min(initial=np.inf) / law.mean) / 2

    def highest(self, t: Floats) -> Floats:
        """The highest frequency that still shows at each time."""
        shown = np.where(self._amplitudes(t) > 0, self._frequency, 0.0)
        highest: Floats = shown.max(axis=1, initial=0.0) * math.exp(_SPACING)
        return highest

    def beyond(self, t: Floats, frequency: Floats, *, in_density: bool) -> Floats:
        """The size of the ripples above a frequency, which a sum that stops there leaves out."""
        missed = self._amplitudes(t) * (self._frequency > frequency[:, None])
        total: Floats = _SPACING * (missed * self._frequency**in_density).sum(axis=1)
        return total

    def _amplitudes(self, t: Floats) -> Floats:
        times = t[:, None]
        amplitudes = self._size * np.exp(-np.maximum(times, self._delay) * self._rate)
        return np.where((times > self._onset) & (amplitudes > _FAINTEST), amplitudes, 0.0)
