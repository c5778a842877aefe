"""The FIFO wait in closed form, when the service mixes laws of Abate and Whitt (1999).

In r = sqrt(s), each law's excess transform is 1 / ((1 + a r)(1 + b r)). The Pollaczek-Khinchine
transform is then rational in r, and each root z of its denominator gives a term erfcx(-z sqrt t):
(2.13) for one law, and section 7 for several. Where terms cancel, as they do for roots that are
close or repeated, the same function is taken as a positive integral over decay rates.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyadd, polyder, polyval
from scipy import special

from queuecli.laws.emig import Emig
from queuecli.numerics.arrays import EPS, Complexes, Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.queue import Queue

_CLOSED_FORM_IS_ENOUGH = 1e-12
_MOST_LAWS = 12  # beyond which the polynomials are too ill-conditioned to be worth trying
_NEWTON_STEPS = 3
_ERFCX_ERROR = {"f": 8 * EPS, "c": 128 * EPS}  # by the kind of its argument, real or complex
_GAUSSIAN_MARKS = np.array([0.25, 0.75, 1.5, 2.5, 4.0, 6.5])
_POINTS_AT_ONCE = 8192

_LogKernel = Callable[[Floats, Floats], Floats]  # of the decay rate and the time


class _Fractions(NamedTuple):
    """P(W > t) = sum of weight * erfcx(-root sqrt t), with the relative error of each term."""

    roots: Floats | Complexes
    weights: Floats | Complexes
    errors: Floats


class EmigWait:
    """Times are flat arrays, finite and in the user's unit. Inside, the mean service is 1."""

    def __init__(self, queue: Queue, laws: Sequence[tuple[float, Emig]]) -> None:
        self._queue, self._unit = queue, queue.law.mean
        self._shares = np.array([weight * law.mean / self._unit for weight, law in laws])
        self._a = np.sqrt([law.scale / self._unit for _, law in laws])
        self._b = self._a / np.array([law.mu for _, law in laws])

    def ccdf(self, t: Floats) -> Values:
        closed = self._closed_form(t, derivative=0)
        return self._settled(closed, t, lambda rate, t: -rate * t, at_zero=self._queue.load)

    def cdf(self, t: Floats) -> Values:
        closed, atom = self._closed_form(t, derivative=0).complement(), self._queue.slack
        return self._settled(
            closed, t, lambda rate, t: np.log(-np.expm1(-rate * t)), at_zero=atom, atom=atom
        )

    def pdf(self, t: Floats) -> Values:
        closed, start = self._closed_form(t, derivative=1), self._queue.load * self._queue.slack
        found = self._settled(closed, t, lambda rate, t: np.log(rate) - rate * t, at_zero=start)
        return found.times(1 / self._unit)

    def rate_density(self, rate: Floats) -> Floats:
        """P(W > t) is the integral of this times exp(-rate t)."""
        root = np.sqrt(rate * self._unit)
        density: Floats = self._spectrum(root) * self._unit / (2 * root)
        return density

    def tail_terms(self) -> tuple[float, float]:
        """A and B, both times, in P(W > t) ~ sqrt(A / (pi t)) (1 - B / t): (5.3) and (5.4)."""
        a, b, odds = self._a, self._b, np.float64(self._queue.load / self._queue.slack)
        # The series of one minus the excess transform is first r - second r^2 + third r^3.
        first, second, third = (
            self._shares @ term
            for term in (a + b, a * a + a * b + b * b, (a + b) * (a * a + b * b))
        )
        reach = (odds * first) ** 2
        correction = (third / first + 2 * odds * second + reach) / 2
        return float(reach * self._unit), float(correction * self._unit)

    def _settled(
        self, closed: Values, t: Floats, kernel: _LogKernel, *, at_zero: float, atom: float = 0.0
    ) -> Values:
        """The closed form, or the atom plus the integral where that has lost digits."""
        found = closed.replaced(t == 0, Values.from_relative(at_zero, EPS, CLOSED_FORM))
        rough = np.flatnonzero(found.relative_error > _CLOSED_FORM_IS_ENOUGH)
        for start in range(0, rough.size, _POINTS_AT_ONCE):
            batch = rough[start : start + _POINTS_AT_ONCE]
            integral = self._integral(t[batch] / self._unit, kernel)
            found = found.improved(batch, integral.plus(Values.from_relative(atom, EPS, "")))
        return found.widened(2 * self._queue.slack_error)

    def _closed_form(self, t: Floats, derivative: int) -> Values:
        if self._fractions is None:
            return Values.unknown(t.size)
        total, error, root_t = np.zeros(t.size), np.zeros(t.size), np.sqrt(t / self._unit)
        for root, weight, relative_error in zip(*self._fractions, strict=True):
            term = weight * (-(root**2)) ** derivative * special.erfcx(-root * root_t)
            total += term.real
            error += np.abs(term) * relative_error
        return Values.from_absolute(total, error, CLOSED_FORM)

    @cached_property
    def _fractions(self) -> _Fractions | None:
        if self._a.size > _MOST_LAWS:
            return None
        top, bottom = self._polynomials()
        if not (np.isfinite(bottom / bottom[-1]).all() and np.isfinite(top).all()):
            return None
        slope = polyder(bottom)
        roots = np.roots(bottom[::-1])
        for _ in range(_NEWTON_STEPS):
            roots = roots - polyval(roots, bottom) / polyval(roots, slope)
        # No coefficient is negative, so a polynomial's rounding is in proportion to it at |z|.
        size = np.abs(roots)
        tops, slopes = polyval(roots, top), polyval(roots, slope)
        shift = (EPS * polyval(size, bottom) + abs(polyval(roots, bottom))) / abs(slopes)
        errors = _ERFCX_ERROR[roots.dtype.kind] + 3 * shift / size
        for series, found in ((top, tops), (slope, slopes)):
            doubt = EPS * polyval(size, series) + shift * polyval(size, polyder(series))
            errors += doubt / abs(found)
        # Newton's method must not have led two starts to one root.
        apart = np.abs(np.subtract.outer(roots, roots)) > 4 * np.add.outer(shift, shift)
        if apart.sum() < roots.size * (roots.size - 1):
            return None
        return _Fractions(np.asarray(roots), tops / slopes, errors)

    def _polynomials(self) -> tuple[Floats, Floats]:
        """In r, rising: the transform of the ccdf is top / (r bottom). Shared poles count once."""

        def product(constants: Counter[float]) -> Floats:
            return reduce(np.convolve, ([1, c] for c in constants.elements()), np.ones(1))

        pairs = [Counter(pair) for pair in zip(self._a, self._b, strict=True)]
        common = reduce(or_, pairs)
        parts = [
            share * np.convolve([a + b, a * b], product(common - pair))
            for share, a, b, pair in zip(self._shares, self._a, self._b, pairs, strict=True)
        ]
        top = self._queue.load * np.sum(parts, axis=0)
        return top, polyadd(self._queue.slack * product(common), np.append(0.0, top))

    def _integral(self, t: Floats, log_kernel: _LogKernel) -> Values:
        """The spectrum against a kernel, over the root of the rate."""

        def integrand(root: Floats, row: Integers) -> Values:
            logs = np.log(self._spectrum(root)) + log_kernel(root * root, t[row])
            return Values.from_log(logs, 16 * EPS, "")

        constants = np.append(self._a, self._b)
        bends = [0.0, self._queue.slack / constants.max(), 1 / constants.min(), math.inf]
        marks = np.outer(np.maximum(t, 1e-200) ** -0.5, _GAUSSIAN_MARKS)
        edges = np.sort(np.hstack([np.tile(bends, (t.size, 1)), marks]))
        return integrate(integrand, edges, rtol=1e-13)

    def _spectrum(self, root: Floats) -> Floats:
        """P(W > t) is the integral over the root of this times exp(-root^2 t)."""
        r = 1j * root
        jump, complement = np.zeros(root.size), np.zeros(root.size, dtype=complex)
        for share, a, b in zip(self._shares, self._a, self._b, strict=True):
            jump += share * (a + b) / (1 + (a * root) ** 2) / (1 + (b * root) ** 2)
            complement += share * (r / (1 + a * r)) * ((a + b + a * b * r) / (1 + b * r))
        load, slack = self._queue.load, self._queue.slack
        size = np.abs(slack + load * complement)
        spectrum: Floats = 2 / np.pi * load * (slack / size) * (jump / size)
        return spectrum
