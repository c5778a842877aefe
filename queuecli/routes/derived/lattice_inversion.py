"""Inversion without truncation, for a service time whose values are multiples of one span.

The busy period's transform is then periodic, and one FFT sums the whole Fourier series. The time
lost to interruptions lies on the lattice. The random-order delay has a density that is constant
between its points, as Burke (1959) found for M/D/1.
"""

import math

import numpy as np
from scipy.special import expm1

from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.filtered_series import ALIASING, PERIOD
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.series import expm1_minus_x
from queuecli.numerics.values import Values
from queuecli.routes.derived.inversion import Subject, abscissa, declines, undamped
from queuecli.routes.derived.transforms import Transformed

_FEWEST_STEPS = 8


class LatticeInversion:
    """Curves for times above 0; it declines those that are too many spans away."""

    def __init__(self, subject: Subject, shift: float, span: float) -> None:
        self._subject, self._shift, self._span = subject, shift, span
        self._step = span / subject.queue.law.mean
        self._samples: dict[int, Transformed] = {}

    def __call__(self, quantity: Quantity, t: Floats) -> Values:
        # 0.3 / 0.1 is just below 3 in doubles, but stands for 3.
        position = t / self._span
        index = np.floor(position * (1 + 8 * EPS))
        blocks = 2.0 ** np.ceil(np.log2(np.maximum(index + 1, _FEWEST_STEPS)))
        values = Values.unknown(t.size)
        for steps in np.unique(blocks[PERIOD * blocks <= 2 * self._subject.usual_nodes]).tolist():
            if not declines(self._shift, quantity, steps * self._step):
                within = blocks == steps
                found = self._at(quantity, int(steps), index[within], position[within])
                values = values.replaced(within, found)
        return (
            values.times(1 / self._subject.queue.law.mean) if quantity is Quantity.PDF else values
        )

    def _at(self, quantity: Quantity, steps: int, index: Floats, position: Floats) -> Values:
        line = abscissa(self._shift, steps * self._step)
        damped, error = self._damped_sequence(quantity, steps, line)
        whole = index.astype(np.intp)
        total, errors = damped[whole], np.full(whole.size, error)
        if quantity is not Quantity.PDF and not self._subject.jumps:
            if quantity is Quantity.CDF:  # it starts at 0 exactly, and keeps its digits nearby
                total, errors = total * (whole > 0), errors * (whole > 0)
            share, growth = np.maximum(position - index, 0.0), math.exp(line * self._step)
            total = (1 - share) * total + share * growth * damped[whole + 1]
            errors = (1 - share) * errors + share * growth * error
        return undamped(total, errors, line * self._step * index, f"{self._subject.route}-lattice")

    def _damped_sequence(self, quantity: Quantity, steps: int, line: float) -> tuple[Floats, float]:
        """The curve at the lattice's points, times exp(-line t), and its absolute error."""
        count = PERIOD * steps
        angles = 2j * math.pi / count * np.arange(count // 2 + 1)
        # The first point measures the aliases.
        s = np.append(self._shift + 1 / (count * self._step), line + angles / self._step)
        if steps not in self._samples:
            self._samples[steps] = self._subject.transform(s)
        terms, errors = self._generating_function(quantity, s, self._samples[steps])
        rounding = np.mean(errors[1:] + 4 * EPS * np.abs(terms[1:]))
        return np.fft.irfft(terms[1:], count), rounding + 32 * ALIASING * abs(terms[0]) / count

    def _generating_function(
        self, quantity: Quantity, s: Complexes, sample: Transformed
    ) -> tuple[Complexes, Floats]:
        """Of the curve's values on the lattice, at exp(-s step), with its absolute errors."""
        x = s * self._step
        if self._subject.jumps:
            kept, lost = np.ones_like(x), np.zeros_like(x)
        else:  # mass spread evenly over a span counts at the span's end
            kept = x / expm1(x)
            lost = np.where(np.abs(x) < 0.5, expm1_minus_x(x) / expm1(x), 1 - kept)
        if quantity is Quantity.CCDF:
            terms = sample.complement + sample.value * lost
            errors = sample.complement_error + sample.value_error * np.abs(lost)
        else:
            factor = kept if quantity is Quantity.CDF else s
            terms, errors = sample.value * factor, sample.value_error * np.abs(factor)
        summing = -1 / expm1(-x)
        return terms * summing, errors * np.abs(summing)
