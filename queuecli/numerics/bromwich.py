"""One Bromwich integral, (1 / 2 pi i) times the integral of f up a vertical line, done adaptively.

It suits integrands whose saddle and frequency are not known beforehand, such as the high powers of
a transform. The line is put where f is nearly least on the real axis, so that little cancels. The
trapezoid step follows from Chernoff's bound on the aliases. The sum is cut off by a smooth taper,
which removes an oscillation of any frequency, and is lengthened until its last octave adds nothing.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import erfc

from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.values import Values

_ALIAS_EXPONENT = 38.0
_SLACK = 2.0  # the line may lie where log f is this far above its least value
_ZOOM = np.arange(1, 16) / 16
_OCTAVES = 2.0 ** np.arange(-60, 0)
_FIRST_NODES = 64
_TAPER_STEEPNESS = 12.0  # erfc(6) is below rounding


class Terms(NamedTuple):
    """f = exp(exponent) * kernel, with f(conj z) = conj f(z)."""

    exponent: Complexes
    kernel: Complexes
    roundings: Floats  # the relative error of f, were the kernel of the size below
    # The summed magnitudes of the kernel's parts. On the real axis it must not vanish; where it is
    # not finite, the line may not go.
    kernel_size: Floats


Integrand = Callable[[Complexes], Terms]


class Revivals(NamedTuple):
    """Heights at which exp(exponent) comes back, and the share of its size that it regains."""

    heights: Floats
    shares: Floats


class Effort(NamedTuple):
    goal: float  # the relative error at which to stop, unless rounding stops it sooner
    nodes: int


THOROUGH = Effort(goal=1e-14, nodes=2**16)
NO_REVIVALS = Revivals(np.empty(0), np.empty(0))


def bromwich(
    integrand: Integrand,
    strip: tuple[float, float],
    route: str,
    *,
    span: float = 0.0,
    revivals: Revivals = NO_REVIVALS,
    effort: Effort = THOROUGH,
) -> Values:
    """The integral, which must be positive, on a line within the finite `strip`.

    With a `span`, f has the period 2 pi i / span and the integral covers one period.
    """
    line = _choose_line(integrand, *strip)
    if line is None:
        return Values.unknown(1)
    abscissa, alias_distance = line
    whole_turn = 2 * math.ceil(alias_distance / span / 2) if span else 0
    step = 2 * math.pi / (whole_turn * span or alias_distance)
    centre = integrand(np.array([abscissa + 0j]))
    log_unit = centre.exponent.real[0] + np.log(centre.kernel_size[0])
    heights, shares = _weigh(revivals, integrand, abscissa, centre)

    terms, rounding = np.empty(0, dtype=complex), 0.0
    while True:
        count = max(_FIRST_NODES, 2 * terms.size)
        closes = 0 < whole_turn // 2 < count
        nodes = np.arange(terms.size, whole_turn // 2 + 1 if closes else count)
        found = integrand(abscissa + 1j * step * nodes)
        growth = np.exp(found.exponent - log_unit)
        alive = growth != 0
        terms = np.append(terms, np.where(alive, growth * found.kernel, 0))
        sizes = np.abs(growth) * found.kernel_size * (8 + found.roundings)
        rounding += EPS * np.sum(sizes[alive])
        total, last_octave = _closed_sum(terms) if closes else _tapered_sum(terms)
        unseen = 0.0 if closes else shares[heights > step * count / 4].sum() * np.abs(terms).sum()
        truncation = 4 * (last_octave + unseen)
        if not truncation > max(effort.goal * abs(total), rounding) or count >= effort.nodes:
            scaled = Values.from_absolute(total, truncation + rounding, route)
            log_value = scaled.log_value + log_unit + math.log(step / math.pi)
            return Values.from_log(log_value, scaled.relative_error, route)


def _choose_line(integrand: Integrand, left: float, right: float) -> tuple[float, float] | None:
    """The abscissa, and how far away the aliases must lie to be negligible there."""

    def log_size(points: Floats) -> Floats:
        found = integrand(points.astype(complex))
        size = found.exponent.real + np.log(found.kernel_size)
        return np.where(np.isfinite(size), size, np.inf)

    width = right - left
    points = np.unique(np.concatenate([left + width * _OCTAVES, right - width * _OCTAVES]))
    points = points[(points > left) & (points < right)]
    sizes = log_size(points)
    if not np.isfinite(sizes).any():
        return None
    for _ in range(14):
        least = int(np.argmin(sizes))
        near = [max(least - 1, 0), min(least + 1, points.size - 1)]
        if sizes[near].max() - sizes[least] < _SLACK:
            break
        more = points[near[0]] + (points[near[1]] - points[near[0]]) * _ZOOM
        points, order = np.unique(np.append(points, more), return_index=True)
        sizes = np.append(sizes, log_size(more))[order]

    candidates = np.flatnonzero(sizes <= sizes.min() + _SLACK)
    offsets = points - points[candidates, None]
    distances = (_ALIAS_EXPONENT + sizes - sizes[candidates, None]) / np.abs(offsets)
    needed = np.maximum(
        np.where(offsets < 0, distances, np.inf).min(axis=1),
        np.where(offsets > 0, distances, np.inf).min(axis=1),
    )
    best = np.argmin(needed)
    return (points[candidates[best]], needed[best]) if np.isfinite(needed[best]) else None


def _weigh(revivals: Revivals, integrand: Integrand, abscissa: float, centre: Terms) -> Revivals:
    """The revivals of the whole integrand, whose kernel is smaller up there."""
    heights, shares = (part[revivals.shares > EPS] for part in revivals)
    if not heights.size:
        return NO_REVIVALS
    fall = integrand(abscissa + 1j * heights).kernel_size / centre.kernel_size[0]
    return Revivals(heights, shares * np.fmin(fall, 1.0))


def _closed_sum(terms: Complexes) -> tuple[float, float]:
    return terms.real.sum() - (terms[0].real + terms[-1].real) / 2, 0.0


def _tapered_sum(terms: Complexes) -> tuple[float, float]:
    """The sum, and the size of its last octave.

    That size is a complex modulus: the real part alone vanishes at a jump of the inverse.
    """
    plain = terms.real.sum() - terms[0].real / 2
    last_quarter = np.abs(terms[3 * terms.size // 4 :]).sum()
    if last_quarter <= EPS * abs(plain):
        return plain, last_quarter
    position = np.arange(terms.size) / terms.size
    taper, shorter = (erfc(_TAPER_STEEPNESS * (k * position - 0.5)) / 2 for k in (1, 2))
    return terms.real @ taper - terms[0].real / 2, float(abs(terms @ (taper - shorter)))
