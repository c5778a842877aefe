"""Where a law puts its mass."""

import math
from fractions import Fraction

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, Floats

_MOST_STEPS = 2**18  # of a lattice, in the law's largest value


def is_discrete(law: Law) -> bool:
    return float(law.atoms()[1].sum()) > 1 - 64 * EPS


def known_by_transform(law: Law) -> bool:
    """Whether some of its ccdf comes from inverting a transform, with an error it does not tell."""
    return any(plain.name == "transform" for plain in law.ingredients())


def chance_of_zero(law: Law) -> float:
    values, masses = law.atoms()
    return float(masses[0]) if values.size and values[0] == 0 else 0.0


def least_positive_value(law: Law) -> float:
    """The end of the gap above 0 in which the law has no mass; 0 if there is no such gap."""
    kinks = law.kinks()
    if not kinks.size:
        return 0.0
    just_short = np.nextafter(kinks[:1], 0.0)
    return float(kinks[0]) if law.cdf(just_short)[0] <= law.cdf(np.zeros(1))[0] else 0.0


def starts_at_first_kink(law: Law) -> bool:
    """Whether the law has a kink, and no mass before the first one."""
    first = law.kinks()[:1]
    return bool(first.size and law.cdf(first * (1 - 8 * EPS))[0] == 0)


def lattice_span(law: Law) -> float:
    """The largest time of which all the law's values are multiples; 0 if there is none."""
    steps = lattice_steps(law.kinks()) if is_discrete(law) else None
    return 0.0 if steps is None else float(law.kinks()[-1] / steps[-1])


def lattice_steps(values: Floats) -> Floats | None:
    """The least whole numbers to which ascending positive values are proportional, to rounding."""
    ratios, steps = values / values[-1], 1
    while steps <= _MOST_STEPS:
        for some in (ratios[:64], ratios):  # most laws off the lattice show it at once
            multiples = some * steps
            off = np.abs(multiples - np.rint(multiples)) > 4 * EPS * multiples
            if off.any():
                break
        else:
            whole: Floats = np.rint(multiples)
            return whole
        stray = Fraction(float(some[np.argmax(off)])).limit_denominator(_MOST_STEPS)
        if steps % stray.denominator == 0:
            return None
        steps = math.lcm(steps, stray.denominator)
    return None
