"""The transforms of the light-tailed laws in multiple precision, by their textbook forms."""

from collections.abc import Callable
from typing import NamedTuple

import mpmath as mp


class UnitLaw(NamedTuple):
    """S / E[S]: its transform converges right of -decay."""

    mean: mp.mpf
    decay: mp.mpf
    transform: Callable  # of z, giving g and g'


def unit_law(law):
    """From a law as a scenario writes it, at the working precision."""
    parameters = {key: _exact(value) for key, value in law.items() if key != "type"}
    mean, decay, transform = _LAWS[law["type"]](**parameters)

    def unit_transform(z):
        value, slope = transform(z / mean)
        return value, slope / mean

    return UnitLaw(mean, decay * mean, unit_transform)


def _exact(value):
    return [_exact(part) for part in value] if isinstance(value, list) else mp.mpf(value)


def _gamma(shape, mean=1):
    rate = shape / mean

    def transform(s):
        value = (1 + s / rate) ** -shape
        return value, -shape * value / (rate + s)

    return mean, rate, transform


def _hyperexponential(probabilities, rates):
    phases = [(p / sum(probabilities), rate) for p, rate in zip(probabilities, rates, strict=True)]

    def transform(s):
        parts = [(p * rate / (rate + s), rate + s) for p, rate in phases]
        return sum(part for part, _ in parts), -sum(part / pole for part, pole in parts)

    return sum(p / rate for p, rate in phases), min(rates), transform


def _hypoexponential(rates):
    def transform(s):
        value = mp.fprod(rate / (rate + s) for rate in rates)
        return value, -value * sum(1 / (rate + s) for rate in rates)

    return sum(1 / rate for rate in rates), min(rates), transform


def _phase_type(initial, generator):
    """As a ratio of polynomials, by the Faddeev-LeVerrier recurrence."""
    matrix, size = mp.matrix(generator), len(initial)
    exits = -matrix * mp.ones(size, 1)
    adjugate, top, bottom = mp.eye(size), [], [mp.mpf(1)]
    for k in range(1, size + 1):
        top.append((mp.matrix([initial]) * adjugate * exits)[0])
        product = matrix * adjugate
        bottom.append(-sum(product[i, i] for i in range(size)) / k)
        adjugate = product + bottom[-1] * mp.eye(size)

    def transform(s):
        (p, p_slope), (q, q_slope) = _horner(top, s), _horner(bottom, s)
        return 1 - sum(initial) + p / q, (p_slope - p * q_slope / q) / q

    with mp.workdps(30 * size):  # a repeated eigenvalue splits by a root of the rounding
        decay = -max(mp.re(value) for value in mp.eig(matrix, right=False))
    return -transform(mp.mpf(0))[1], decay, transform


def _horner(coefficients, s):
    value = slope = 0
    for coefficient in coefficients:
        value, slope = value * s + coefficient, slope * s + value
    return value, slope


def _gig(p, b, scale):
    at_zero = _bessel_k(p, b)

    def transform(s):
        q = mp.sqrt(1 + 2 * s * scale / b)
        factor = q**-p / at_zero
        return factor * _bessel_k(p, b * q), -scale * factor * _bessel_k(p + 1, b * q) / q

    return scale * _bessel_k(p + 1, b) / at_zero, b / (2 * scale), transform


def _bessel_k(order, w):
    """With the finite series of half-integer orders, which is a hundred times faster."""
    if not mp.isint(order + 0.5):
        return mp.besselk(order, w)
    n, term, total = int(abs(order)), 1, 1
    for k in range(1, n + 1):
        term *= (n + k) * (n - k + 1) / (2 * k * w)
        total += term
    return mp.sqrt(mp.pi / (2 * w)) * mp.exp(-w) * total


def _inverse_gaussian(scv, mean):
    def transform(s):
        root = mp.sqrt(1 + 2 * scv * mean * s)
        value = mp.exp((1 - root) / scv)
        return value, -mean * value / root

    return mean, 1 / (2 * scv * mean), transform


_LAWS = {
    "gamma": _gamma,
    "hyperexponential": _hyperexponential,
    "hypoexponential": _hypoexponential,
    "phase-type": _phase_type,
    "gig": _gig,
    "inverse-gaussian": _inverse_gaussian,
}
