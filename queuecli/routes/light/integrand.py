"""What is integrated along a vertical line of the z-plane, in units of the law's mean."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import real_phi

# A function of the queue, z, g(z) and phi(z) / z.
Kernel = Callable[[Queue, Complexes, Transform, Complexes], Complexes]

# Points per call to a law, which may hold an array of points by phases.
_POINTS_AT_ONCE = 4096
# Terms 1e-18 of this size still have all their digits.
_NEAR_UNDERFLOW = 1e-288


@runtime_checkable
class HasLogTransform(Protocol):
    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        """log g, on any branch, and -g' / g. They outlive the underflow of g."""


class Sample(NamedTuple):
    """The integrand at some points: exp(t exponent + log_modulus + i phase) / t^(power - 1)."""

    exponent: Complexes
    exponent_size: Floats  # of its parts, to which its rounding error is proportional
    log_modulus: Floats
    phase: Floats
    value: Complexes  # g
    slope: Complexes  # g'


@dataclass(frozen=True)
class Integrand:
    """A function of t as 1 / (2 pi i) times an integral up any line right of `anchor`.

    With `substituted`, the integrand is exp(t phi(z)) kernel / (t z^2): Blanc's (2002) change of
    variable s = phi(z), integrated by parts once. Without, it is exp(t z) kernel / z.
    A kernel that `follows_g` is linear in g and g', and falls as steeply as they do.
    """

    queue: Queue
    kernel: Kernel
    anchor: float
    substituted: bool = True
    follows_g: bool = False

    @property
    def power(self) -> int:
        return 2 if self.substituted else 1

    @cached_property
    def decay_rate(self) -> float:
        """The rate at which the function falls as t grows."""
        if not self.substituted:
            return -self.anchor
        # The anchor may be the transform's own singularity.
        return -real_phi(self.queue, self.anchor * (1 - EPS))

    def sample(self, z: Complexes, unit: Floats | float = 1.0) -> Sample:
        """At a flat array of points, with z^power measured in `unit` to keep logarithms small."""
        if z.size <= _POINTS_AT_ONCE:
            return self._sample(z, unit)
        cuts = np.arange(_POINTS_AT_ONCE, z.size, _POINTS_AT_ONCE)
        units = np.split(np.broadcast_to(unit, z.shape), cuts)
        parts = map(self._sample, np.split(z, cuts), units)
        return Sample(*map(np.concatenate, zip(*parts, strict=True)))

    def _sample(self, z: Complexes, unit: Floats | float) -> Sample:
        queue = self.queue
        g = queue.law.transform(z)
        inverse = 1 / z
        # Each of the two forms of phi cancels where the other does not.
        near = np.abs(z) < 1
        linear = np.where(near, queue.slack, 1.0) * z
        curved = queue.load * np.where(near, g.remainder, -g.complement)
        phi = linear + curved

        log_scale, scaled = self._rescaled(z, g)
        inverse_power = (unit * inverse) ** self.power
        kernel = self.kernel(queue, z, scaled, phi * inverse) * inverse_power
        log_modulus = np.log(np.abs(kernel)) + log_scale.real
        phase = np.arctan2(kernel.imag, kernel.real) + log_scale.imag
        if self.substituted:
            exponent, size = phi, np.abs(linear) + np.abs(curved)
        else:
            exponent, size = z, np.abs(z)
        if self.follows_g:
            log_modulus[(z.imag == 0) & (np.abs(scaled.slope) < _NEAR_UNDERFLOW)] = np.nan
        return Sample(exponent, size, log_modulus, phase, g.value, g.slope)

    def _rescaled(self, z: Complexes, g: Transform) -> tuple[Complexes | complex, Transform]:
        """A logarithm, and g and g' over its exponential, so that a far left tail survives."""
        law = self.queue.law
        if not (self.follows_g and isinstance(law, HasLogTransform)):
            return 0j, g
        log_value, delay = law.log_transform(z)
        return log_value, g._replace(value=np.ones_like(z), slope=-delay)
