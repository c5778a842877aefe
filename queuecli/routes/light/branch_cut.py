"""Tails that are set by the law's own branch point, when there is no saddle or no Cramer root.

That singularity is weak, so on a vertical line the tail is a small difference of large terms.
Folded around the cut, the same integral has only the jump across it, and nothing cancels.
"""

import math
from functools import cached_property
from typing import Protocol, cast

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.values import Values
from queuecli.routes.light.cramer_line import CramerLine
from queuecli.routes.light.integrand import Integrand, Sample
from queuecli.routes.light.line_route import LineRoute
from queuecli.routes.light.saddle_line import SaddleLine
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable
from queuecli.routes.singularities import cramer_root, saddle_point

# The trapezoid rule in the logarithm of the distance from the branch point, over the decay rate.
_STEP = 1 / 16
_DISTANCES = np.exp(np.arange(-56.0, 6.0, _STEP))
_TIMES_AT_ONCE = 64
_SHALLOWEST = 2.0  # decay_rate t; until then a line loses little, and costs less
# Until the rule has converged this far, its two halves can agree by chance.
_TRUSTED = 1e-7


class HasWeakBranchPoint(Protocol):
    def transform_above_cut(self, distance: Floats) -> Transform:
        """At z = -decay_rate - distance + i0, with imaginary parts accurate relative to themselves.

        |g| must not rise from there upwards.
        """


class BranchCut(Route):
    name = "branch-cut"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        if variable is Variable.GIM1_BUSY_PERIOD or not hasattr(queue.law, "transform_above_cut"):
            return False
        return (cramer_root if variable is Variable.FIFO_DELAY else saddle_point)(queue) is None

    def ccdf(self, t: Floats) -> Values:
        return self._integral(self._line.ccdf_integrand(), t)

    def pdf(self, t: Floats) -> Values:
        return self._integral(self._line.pdf_integrand(), t).times(1 / self.queue.law.mean)

    @property
    def _line(self) -> LineRoute:
        fifo = self.variable is Variable.FIFO_DELAY
        return (CramerLine if fifo else SaddleLine)(self.queue, self.variable)

    @cached_property
    def _cut(self) -> tuple[Floats, Transform, float]:
        """Distances along the cut, g there, and the most that the exponent reaches above its end.

        The contour leaves the cut before any root of phi, which needs load |g| = |z - load|.
        """
        law, load = self.queue.law, self.queue.load
        distances = law.decay_rate * _DISTANCES
        g = cast(HasWeakBranchPoint, law).transform_above_cut(distances)
        ceiling = load * (np.abs(g.value) - 1) - law.decay_rate - distances
        clear = np.logical_and.accumulate(ceiling < 0)
        if self.variable is Variable.FIFO_DELAY:
            ceiling = -law.decay_rate - distances
        end = 1 + np.where(clear, ceiling, np.inf).argmin()
        return distances[:end], Transform(*(form[:end] for form in g)), float(ceiling[end - 1])

    def _integral(self, integrand: Integrand, t: Floats) -> Values:
        law = self.queue.law
        if t.max() / law.mean * law.decay_rate < _SHALLOWEST:
            return Values.unknown(t.size)
        distances, g, ceiling = self._cut
        sample = Sample(integrand, (-law.decay_rate - distances).astype(complex), np.ones(1), g)
        exponent, phase, first = sample.exponent, sample.phase(), sample.exponent[0].real
        weights = -np.exp(sample.log_modulus) * distances * _STEP / math.pi
        alternating = 1.0 - 2 * (np.arange(distances.size) % 2)

        def sums(times: Floats) -> Floats:
            moduli = np.exp(np.outer(times, exponent.real - first))
            terms = moduli * np.sin(np.outer(times, exponent.imag) + phase) * weights
            return np.array(
                [terms.sum(axis=1), terms @ alternating, np.abs(terms).sum(axis=1), terms[:, 0]]
            )

        times = t / law.mean
        blocks = np.array_split(times, 1 + t.size // _TIMES_AT_ONCE)
        total, coarser, magnitude, nearest = np.hstack([sums(block) for block in blocks])
        above_end = np.exp(times * (ceiling - first) + sample.log_modulus.max()) * (
            1 + distances[-1]
        )
        truncation = (np.abs(coarser) + np.abs(nearest) / _STEP + above_end) / np.abs(total)
        rounding = (
            EPS * law.transform_roundings * (32 + 4 * times * law.decay_rate) * magnitude / total
        )
        logs = first * times + np.log(total) - (integrand.power - 1) * np.log(times)
        logs[~(truncation < _TRUSTED + rounding)] = np.nan
        return Values.from_log(logs, truncation + rounding, self.name)
