"""The mixing measures of a queue with hyperexponential service, in units of the law's mean.

Points of the negative axis are written z = -x, and each is held as an offset from one phase's
rate. A rare phase acts only very near its rate, where x itself would have too few digits.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from queuecli.numerics.arrays import EPS, Flags, Floats

_BISECTIONS = 64
_LOG_RANGE = 512.0  # of the offsets that a bisection can find
_NEWTON_STEPS = 60
# The tanh-sinh rule, whose nodes crowd towards both ends of an interval.
_STEP, _HALF_NODES = 1 / 64, 192


class Phases(NamedTuple):
    weights: Floats
    rates: Floats  # ascending
    load: float
    slack: float

    def gaps(self, offsets: Floats) -> Floats:
        """Every rate less x, in a row for each x = rate + offset."""
        return self.rates - self.rates[:, None] - offsets[:, None]


class Measure(NamedTuple):
    """P(X > t) = sum of mass * exp(-rate t)."""

    rates: Floats
    masses: Floats
    coarse: Floats  # the factors that turn the masses into those of a rule of half the nodes
    mass_errors: Floats  # relative, like the next
    rate_errors: Floats


def pole_measure(phases: Phases) -> Measure:
    """The FIFO delay: phi has one root below each rate, and its residue is that root's mass."""
    weights, rates, load, slack = phases
    lower = np.append(0.0, rates[:-1])
    half = (rates - lower) / 2

    def is_past_root(origins: Floats, offsets: Floats) -> Flags:
        gaps = rates - origins[:, None] - offsets[:, None]
        return np.asarray(load * (origins + offsets) * (weights / rates / gaps).sum(axis=1) > slack)

    from_lower = is_past_root(lower, half)
    origins, sides = np.where(from_lower, lower, rates), np.where(from_lower, 1.0, -1.0)
    offsets = sides * _first_offset(lambda u: is_past_root(origins, sides * u) == from_lower, half)
    roots, gaps = origins + offsets, rates - origins[:, None] - offsets[:, None]
    slopes = (weights / gaps**2).sum(axis=1)
    # How far the rounding of phi's terms moves a root.
    shifts = 8 * EPS * roots * (weights / rates / np.abs(gaps)).sum(axis=1) / slopes
    masses = slack / (load**2 * slopes * roots)
    mass_errors = 2 * shifts / np.abs(gaps).min(axis=1)
    return Measure(roots, masses, np.ones(rates.size), mass_errors, 2 * EPS + shifts / roots)


def cut_measure(phases: Phases, *, lifo: bool) -> Measure:
    """The busy period or the LIFO delay, from the cuts of their transforms.

    On a cut, Kendall's root z = -x + iy runs over an arc on which phi is real. Its height solves
    sum(strength / ((rate - x)^2 + y^2)) = 1, and the density of the measure is proportional to it.
    """
    pieces = zip(range(phases.rates.size), *_arc_ends(phases), strict=True)
    parts = [_arc(phases, phase, below, above, lifo) for phase, below, above in pieces]
    return Measure(*map(np.concatenate, zip(*parts, strict=True)))


def _arc_ends(phases: Phases) -> tuple[Floats, Floats]:
    """How far each rate's arc reaches either way: to the axis, or to where it joins the next."""
    rates = phases.rates
    strengths = phases.load * phases.weights * rates

    def reach(side: float, limits: Floats) -> Floats:
        def has_ended(offsets: Floats) -> Flags:
            gaps = phases.gaps(side * offsets)
            terms = strengths / gaps**2
            return np.asarray((terms.sum(axis=1) < 1) | (side * (terms / gaps).sum(axis=1) > 0))

        return _first_offset(has_ended, limits)

    spacings = np.diff(rates)
    beyond = np.sqrt(strengths.sum())
    return reach(-1.0, np.append(rates[0], spacings)), reach(1.0, np.append(spacings, beyond))


def _arc(phases: Phases, phase: int, below: float, above: float, lifo: bool) -> Measure:
    weights, rates, load, _ = phases
    strengths = load * weights * rates
    index = np.arange(-_HALF_NODES, _HALF_NODES + 1)
    stretched = np.pi * np.sinh(_STEP * index)
    rising, falling = special.expit(stretched), special.expit(-stretched)
    offsets = above * rising - below * falling
    widths = (above + below) * rising * falling * np.pi * np.cosh(_STEP * index) * _STEP

    gaps = rates - rates[phase] - offsets[:, None]
    heights_squared = _heights_squared(strengths, gaps**2)
    inverse = 1 / (gaps**2 + heights_squared[:, None])
    bending, drift = inverse**2 @ strengths, (gaps * inverse**2) @ strengths
    x = rates[phase] + offsets
    moduli_squared = x * x + heights_squared
    decay_rates = load * moduli_squared * (inverse @ weights)  # -phi
    rate_slopes = 2 * (heights_squared * bending + drift**2 / bending)

    density = np.sqrt(heights_squared) / (np.pi * load * (moduli_squared if lifo else decay_rates))
    height_errors = 4 * EPS / np.maximum(bending * heights_squared, 4 * EPS)
    rate_errors = 4 * EPS * (1 + (rates[phase] * np.abs(x) + 1 / bending) / moduli_squared)
    coarse = np.where(index % 2, 2.0, 0.0)
    return Measure(decay_rates, density * rate_slopes * widths, coarse, height_errors, rate_errors)


def _heights_squared(strengths: Floats, gaps_squared: Floats) -> Floats:
    """By Newton's method on the sum's reciprocal, which is concave: the iterates only rise."""
    squares: Floats = (strengths - gaps_squared).max(axis=1, initial=0.0)
    for _ in range(_NEWTON_STEPS):
        inverse = 1 / (gaps_squared + squares[:, None])
        total = inverse @ strengths
        squares += np.maximum(total - 1, 0.0) * total / (inverse**2 @ strengths)
        if total.max() < 1 + 8 * EPS:
            break
    return squares


def _first_offset(holds: Callable[[Floats], Flags], limits: Floats) -> Floats:
    """The least offsets, up to their limits, from which a condition holds."""
    offsets, log_step = limits, _LOG_RANGE
    for _ in range(_BISECTIONS):
        log_step /= 2
        trials = offsets * np.exp(-log_step)
        offsets = np.where(holds(trials), trials, offsets)
    return offsets
