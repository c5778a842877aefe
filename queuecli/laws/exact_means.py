"""Means that are not rational in a law's parameters, to far more digits than a double holds.

With an arrival rate, 1 - rho is formed from the mean. At a rho of 0.9999, the mean's rounding
would cost a far tail its last three digits.
"""

import math
from decimal import Decimal
from fractions import Fraction

from queuecli.numerics.power_series import wide_decimals

# From this argument on, these terms of Stirling's series leave an error below 1e-27.
_STIRLING_FROM = 64
_STIRLING = ((1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360360), (1, 156))


def exact_exp(x: Fraction) -> Fraction:
    with wide_decimals():
        return Fraction(_decimal(x).exp())


def exact_gamma(x: Fraction) -> Fraction:
    """The gamma function for x > 0. Its ratio to a factorial spares the constant of the series."""
    if x.denominator == 1:
        return Fraction(math.factorial(x.numerator - 1))
    with wide_decimals():
        start = _decimal(x)
        ratio = (_stirling(start + _STIRLING_FROM) - _stirling(Decimal(_STIRLING_FROM))).exp()
        rising = math.prod(start + n for n in range(_STIRLING_FROM))
        return Fraction(ratio * math.factorial(_STIRLING_FROM - 1) / rising)


def _stirling(x: Decimal) -> Decimal:
    """log gamma(x), but for a constant."""
    terms = (top / (bottom * x ** (2 * n + 1)) for n, (top, bottom) in enumerate(_STIRLING))
    return (x - Decimal("0.5")) * x.ln() - x + sum(terms)


def _decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator
