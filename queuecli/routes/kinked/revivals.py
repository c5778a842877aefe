"""What a truncated line integral cannot see: the integrand coming back to life further up.

A law that is nearly on a lattice has a transform that returns near its full size at high
frequencies. The steps that this puts into a distribution are then finer than the integral
resolves, and nothing within the nodes summed betrays them, so their size is bounded beforehand.
"""

import math
from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.point_masses import PointMasses
from queuecli.numerics.arrays import Floats

# In turns over the typical service: a narrow law first returns after one whole turn, and an
# integral that has gone six has met that return, which is the largest.
FIRST_RETURN = 0.75 * math.tau
RETURNS_SEEN = 6 * math.tau
_PROBES = 2.0 ** np.arange(0, 4, 0.125)
_SCAN_CELLS = 2**19
_SCAN_OVERSAMPLING = 4
_BULK = 0.98


class Revivals(NamedTuple):
    """Stretches of the line, each with the largest share of its real value that |g| has there."""

    starts: Floats
    ends: Floats
    shares: Floats

    def steps(self, seen: float, arrivals: Floats, order: int) -> Floats:
        """The size of the steps beyond the height `seen`, after integrating `order` times.

        It is relative to the local density. `arrivals` are the tilted means of their number.
        """
        unseen = self.ends > seen
        spacings = math.tau / np.maximum(self.starts[unseen], seen)
        shares, mean = self.shares[unseen], arrivals[:, None]
        # Less the paths with no arrival, which have no steps.
        sizes = np.exp(mean * (shares - 1)) * -np.expm1(-mean * shares)
        largest: Floats = (sizes * spacings**order).max(axis=1, initial=0.0)
        return largest * (8.0, 0.6, 0.15)[order]


def probed_revivals(law: Law, abscissa: float, typical: float) -> Revivals:
    """For a law with a density, whose transform has a smooth envelope."""
    heights = FIRST_RETURN / typical * _PROBES
    sizes = np.abs(law.transform(abscissa + 1j * np.append(0.0, heights)).value)
    return Revivals(heights, np.append(heights[1:], np.inf), np.minimum(sizes[1:] / sizes[0], 1.0))


def scanned_revivals(atoms: PointMasses, tilt: float) -> Revivals:
    """For atoms, by octaves of one long FFT. Beyond its reach, any return is possible."""
    weights = atoms.masses * np.exp(-tilt * atoms.values)
    below = np.cumsum(weights)
    bulk = atoms.values[np.searchsorted(below, _BULK * below[-1])]
    period = _SCAN_OVERSAMPLING * bulk
    cells = (np.rint(atoms.values * (_SCAN_CELLS / period)) % _SCAN_CELLS).astype(np.intp)
    sizes = np.abs(np.fft.rfft(np.bincount(cells, weights, minlength=_SCAN_CELLS)))
    starts = 2 ** np.arange(2, int(math.log2(_SCAN_CELLS)))
    # A peak may fall between two points of the scan, and rounding to cells lowers the last ones.
    shares = np.minimum(1.25 * np.maximum.reduceat(sizes, starts) / sizes[0], 1.0)
    shares[-1] = 1.0
    heights = starts * math.tau / period
    return Revivals(heights, np.append(heights[1:], np.inf), shares)
