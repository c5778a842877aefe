"""Where to put a vertical line of integration, and how to sum along it.

Times share a line by octaves. The trapezoid rule with step 2 pi / period adds aliases of the
inverse from a period away on either side, which Chernoff's bound on the real axis keeps small.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import EPS, Complexes, Floats, Integers
from queuecli.routes.kinked.workload import Workload

ALIAS_EXPONENT = 36.0
_DEAD = -46.0  # a term whose exponent has fallen this far adds nothing
_TERMS_AT_ONCE = 2**15
_STRIDES = 2.0 ** np.arange(-3.0, 9.0)
_TOWARDS_A_POLE = np.array([0.3, 0.6, 0.8, 0.9, 0.97])


class Integrand(NamedTuple):
    """exp(t exponent) * kernel at some nodes, with the sizes that set the rounding of each."""

    exponent: Complexes
    exponent_size: Floats
    kernel: Complexes
    kernel_size: Floats

    def tapered(self, taper: Floats) -> "Integrand":
        """The first nodes, one for each weight."""
        some = slice(taper.size)
        kernel, size = self.kernel[some] * taper, self.kernel_size[some] * taper
        return Integrand(self.exponent[some], self.exponent_size[some], kernel, size)

    def followed_by(self, more: "Integrand") -> "Integrand":
        return Integrand._make(np.append(*pair) for pair in zip(self, more, strict=True))


def octaves(t: Floats) -> Iterator[tuple[float, Integers]]:
    """Each power of two that is the least one above some of the times, with their indices."""
    powers = np.frexp(t)[1]
    for power in sorted(set(powers[(t > 1e-290) & (t < 1e290)].tolist())):
        yield 2.0**power, np.flatnonzero(powers == power)


def beside(work: Workload, origin: float, rise: float, *, side: int = 1) -> float:
    """Roughly the point, to one side of the origin, at which phi is higher by `rise`."""
    if side > 0:  # phi' is below 1, and phi is above z - load
        nearest, furthest = rise, rise + work.load + abs(origin) + 1
    else:
        nearest, furthest = 1e-6 * min(rise, 1.0), 700.0
    offsets = np.geomspace(nearest, furthest, 40)
    z = np.append(origin, origin + side * offsets) + 0j
    phi = work.phi(z, work.queue.law.transform(z))[0].real
    rises = np.nan_to_num(phi[1:] - (phi[0] if origin else 0.0), nan=np.inf)
    logs = np.log(np.maximum.accumulate(np.clip(rises, 1e-300, 1e300)))
    if side < 0:  # where phi may grow exponentially, and a power law would overshoot
        offset = float(np.interp(math.asinh(1), np.arcsinh(np.exp(logs) / rise), offsets))
    else:
        offset = math.exp(np.interp(math.log(rise), logs, np.log(offsets)))
    return origin + side * offset


def alias_period(
    integrand: Callable[[Complexes], Integrand],
    abscissa: float,
    stride: float,
    strip: tuple[float, float],
    longest: float,
) -> float:
    """The period that serves the octave of times up to `longest`; inf if there is none.

    The integrand is analytic within the strip, and changes noticeably over a `stride`.
    """
    steps = np.concatenate(
        [-stride * _STRIDES, stride * _STRIDES]
        + [(end - abscissa) * _TOWARDS_A_POLE for end in strip if math.isfinite(end)]
    )
    steps = steps[(abscissa + steps > strip[0]) & (abscissa + steps < strip[1])]
    found = integrand(abscissa + np.append(0.0, steps) + 0j)
    rise = longest * (found.exponent.real[1:] - found.exponent.real[0])
    growth = np.maximum(rise, rise / 2) + np.log(np.abs(found.kernel[1:] / found.kernel[0]))
    periods = np.where(np.isfinite(growth), (ALIAS_EXPONENT + growth) / np.abs(steps), np.inf)
    return float(max(periods[side].min(initial=np.inf) for side in (steps < 0, steps > 0)))


def sum_terms(
    t: Floats,
    nodes: Integrand,
    weights: Complexes,
    level: float,
    twist: tuple[Floats, Complexes] | None = None,
) -> tuple[Complexes, Floats]:
    """The sums of exp(t (exponent - level)) against each column of weights, and their rounding.

    The columns are the kernel under various tapers. A twist (f, z) adds -f z to the exponent.
    """
    exponent = nodes.exponent - level
    alive = np.flatnonzero(~(t.min() * exponent.real < _DEAD))
    exponent, weights = exponent[alive], weights[alive].T.copy()
    sizes = nodes.kernel_size[alive]
    # Rounding moves each phase independently, so those errors add as a random walk does.
    phase_variances = (np.abs(nodes.kernel[alive]) * nodes.exponent_size[alive]) ** 2
    sums, rounding = np.empty((t.size, len(weights)), dtype=complex), np.empty(t.size)
    rows = max(1, _TERMS_AT_ONCE // max(alive.size, 1))
    for start in range(0, t.size, rows):
        some = slice(start, start + rows)
        growth = t[some, None] * exponent
        if twist is not None:
            growth -= twist[0][some, None] * twist[1][alive]
        size = np.exp(growth.real)
        # Not matrix products: these are too small to repay waking BLAS's threads.
        sums[some] = np.einsum("ij,kj->ik", np.exp(growth, out=growth), weights)
        phases = t[some] * np.sqrt(np.einsum("ij,ij,j->i", size, size, phase_variances))
        rounding[some] = 6 * np.einsum("ij,j->i", size, sizes) + 4 * phases
    # Adding the terms one by one rounds the running sum each time.
    return sums, EPS * (rounding + math.sqrt(alive.size) * np.abs(sums[:, :2].real).sum(axis=1))
