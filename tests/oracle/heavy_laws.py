"""Transforms of the heavy and other smooth laws in mpmath, for Re z > 0.

They share no formula with the product: Lomax is an exponential integral, and the lognormal and
Weibull laws are Mellin-Barnes integrals.
"""

import itertools
import math
from functools import cache

import mpmath as mp


def law_transform(law):
    """The mean of a law as a scenario writes it, and z -> E exp(-z S / mean)."""
    given = {key: mp.mpf(value) for key, value in law.items() if isinstance(value, int | float)}
    shape, mean = given.get("shape"), given.get("mean", mp.mpf(1))
    match law["type"]:
        case "lomax":
            return mean, lambda z: _lomax(shape, z * (shape - 1))
        case "emig":
            mu = given["mu"]
            return 1 / mu, lambda z: 1 - mu * z / ((mu + mp.sqrt(mu * z)) * (1 + mp.sqrt(mu * z)))
        case "gamma":
            return mean, lambda z: (1 + z / shape) ** -shape
        case "lognormal":
            return mean, _lognormal(mp.log1p(given["scv"]))
        case "weibull":
            return mean, _weibull(shape)
    parts = [(mp.mpf(part["weight"]), *law_transform(part)) for part in law["components"]]
    total = mp.fsum(weight for weight, _, _ in parts)
    mean = mp.fsum(weight * size for weight, size, _ in parts) / total
    return mean, lambda z: mp.fsum(weight * g(z * size / mean) for weight, size, g in parts) / total


def _lomax(shape, w):
    """shape e^w E_(shape+1)(w), by its series or its continued fraction; mpmath's own is slow."""
    if abs(w) < mp.mp.dps / 4:
        with mp.extradps(int(abs(w)) + 10):
            return shape * mp.exp(w) * _exponential_integral(shape, w)
    fraction = mp.mpf(0)
    for n in range(int(3 * mp.mp.dps**2 / abs(w) + mp.mp.dps), 0, -1):
        fraction = n * (shape + n) / (w + shape + 1 + 2 * n - fraction)
    return shape / (w + shape + 1 - fraction)


def _exponential_integral(shape, w):
    if mp.isint(shape):
        total = (-w) ** shape / mp.factorial(shape) * (mp.digamma(shape + 1) - mp.log(w))
    else:
        total = _gamma(-shape, mp.mp.dps) * w**shape
    term = mp.mpf(1)
    for n in itertools.count():
        total -= term / (n - shape) if n != shape else 0
        term *= -w / (n + 1)
        if abs(term) < mp.eps:
            break
    return total


@cache
def _gamma(x, digits):
    with mp.workdps(digits):
        return mp.gamma(x)


def _lognormal(variance):
    margin = math.sqrt(5 * mp.mp.dps * variance) + variance + math.log(mp.mp.dps**2 / variance) / 2
    return _mellin(
        lambda n: mp.exp(variance * n * (n - 1) / 2), mp.mpf(0.5), margin, lambda n: None
    )


def _weibull(shape):
    scale = 1 / mp.gamma(1 + 1 / shape)

    def at_infinity(n):
        """The coefficient and the power of 1/z of term n in the expansion for large z."""
        power = (n + 1) * shape
        return (-1) ** n * mp.gamma(power + 1) / mp.factorial(n + 1) / scale**power, power

    margin = math.log(5 * mp.mp.dps) / min(shape, 1) + abs(math.log(shape / scale))
    return _mellin(
        lambda n: scale**n * mp.gamma(1 + n / shape), min(shape, 1) / 2, margin, at_infinity
    )


def _mellin(moment, abscissa, margin, at_infinity):
    """g(z) as the integral of Gamma(s) E[S^-s] z^-s up a line, by the trapezoid rule.

    The rule's aliases are values of g at z exp(m period). The period puts them so near 0 or
    infinity that the expansions of g there give them.
    """
    bits = mp.mp.prec

    @cache
    def near_zero(n):
        return (-1) ** n * moment(mp.mpf(n)) / mp.factorial(n), -n

    @cache
    def alias(expansion, n, period):
        term = expansion(n)
        return term and (term[0] / mp.expm1(abs(term[1] - abscissa) * period), term[1])

    @cache
    def coefficient(j, period):
        """In fixed point, and without the decay that a point on the imaginary axis undoes."""
        s = mp.mpc(abscissa, 2 * mp.pi * j / period)
        value = mp.gamma(s) * moment(-s) * mp.exp(mp.pi * s.imag / 2) / (1 if j else 2)
        return int(mp.ldexp(value.real, bits)), int(mp.ldexp(value.imag, bits))

    def half_line(log_z, period):
        ratio = mp.exp(-(1j * log_z + mp.pi / 2) * 2 * mp.pi / period)
        decay = float(-mp.log(abs(ratio), 2))
        terms = []
        for j in itertools.count():
            terms.append(coefficient(j, period))
            if max(map(abs, terms[-1])).bit_length() <= j * decay:
                break
        x, y = int(mp.ldexp(ratio.real, bits)), int(mp.ldexp(ratio.imag, bits))
        real = imag = 0
        for a, b in reversed(terms):
            real, imag = a + ((real * x - imag * y) >> bits), b + ((real * y + imag * x) >> bits)
        return mp.mpc(mp.ldexp(real, -bits), mp.ldexp(imag, -bits))

    def transform(z):
        log_z = mp.log(z)
        period = int(margin + 6 * (1 + int(abs(log_z.real)) // 6)) + 3
        line = half_line(log_z, period) + half_line(log_z.conjugate(), period).conjugate()
        value = line * mp.exp(-abscissa * log_z) / period
        for expansion in (near_zero, at_infinity):
            for n in itertools.count():
                term = alias(expansion, n, period)
                change = term[0] * mp.exp(-term[1] * log_z) if term else 0
                value -= change
                if abs(change) < mp.eps:
                    break
        return value

    return transform
