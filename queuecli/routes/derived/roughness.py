"""What a law's atoms, kinks and peaks mean for an integral of its transform up a line."""

from functools import cached_property

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.support import lattice_span, starts_at_first_kink
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.bromwich import THOROUGH, Effort, Revivals

# A kink makes the integral converge slowly, so it is stopped sooner.
_CLOSEST_GOAL, _KINKED_NODES = 1e-9, 2**13
_SCAN_STEP = 0.1
_SCAN: Floats = _SCAN_STEP * np.arange(1.0, 2000.0)


class Roughness:
    """Times here are in the user's unit; heights on the line go with the unit of the mean."""

    def __init__(self, law: Law) -> None:
        self._law = law
        near_kinks = Effort(max(_CLOSEST_GOAL, law.busy_tolerance / 200), _KINKED_NODES)
        self.effort = near_kinks if law.kinks().size else THOROUGH
        self.least = float(law.kinks()[0]) if starts_at_first_kink(law) else 0.0
        self.span = lattice_span(law)

    def revivals(self, services: float) -> Revivals:
        """Where the transform of a sum of about this many service times comes back."""
        heights, regained = self._peaks
        return Revivals(heights, np.exp(-services * (1 - regained)))

    def steps(self, length: float, rounding: float = 0.0) -> float:
        """The whole spans in a length, which may fall short of the last by its rounding."""
        return float(np.floor((length + 4 * EPS * (length + rounding)) / self.span))

    @cached_property
    def _peaks(self) -> tuple[Floats, Floats]:
        """The later maxima of Re g(iy), each raised by the most that the scan can miss."""
        real = self._law.transform((1j * _SCAN).astype(complex)).value.real
        before, here, after = real[:-2], real[1:-1], real[2:]
        peak = (here > before) & (here >= after) & (here > 1e3 * EPS)
        if self.span:  # beyond half a period the transform only repeats itself
            peak &= _SCAN[1:-1] < np.pi * self._law.mean / self.span + _SCAN_STEP
        raised = here + (2 * here - before - after) / 8
        return _SCAN[1:-1][peak], np.minimum(raised[peak], 1.0)
