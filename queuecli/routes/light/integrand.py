"""What is integrated along a vertical line of the z-plane, in units of the law's mean."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np

from queuecli.laws.law import Law, Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import real_phi

# A function of the queue, z, g(z) and phi(z) / z.
Kernel = Callable[[Queue, Complexes, Transform, Complexes], Complexes]

# Points per call to a law, which may hold an array of points by phases.
_POINTS_AT_ONCE = 4096
# Terms 1e-18 of this size still have all their digits.
_NEAR_UNDERFLOW = 1e-288
_KERNEL_ROUNDINGS = 6.0


@runtime_checkable
class HasLogTransform(Protocol):
    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        """log g, on any branch, and -g' / g. They outlive the underflow of g."""


@dataclass(frozen=True)
class Integrand:
    """A function of t as 1 / (2 pi i) times an integral up any line right of `anchor`.

    With `substituted`, the integrand is exp(t phi(z)) kernel / (t z^2): Blanc's (2002) change of
    variable s = phi(z), integrated by parts once. Without, it is exp(t z) kernel / z.
    """

    queue: Queue
    kernel: Kernel
    anchor: float
    substituted: bool = True
    follows_g: bool = False  # the kernel is linear in g and g', and falls as steeply as they do
    cancelled: Kernel | None = None  # the size of any terms that cancel within the kernel

    @property
    def power(self) -> int:
        return 2 if self.substituted else 1

    @cached_property
    def decay_rate(self) -> float:
        """The rate at which the function falls as t grows."""
        if not (self.substituted and self.anchor):
            return -self.anchor
        # The anchor may be the transform's own singularity.
        return -real_phi(self.queue, self.anchor * (1 - EPS))


class Sample:
    """The integrand at a flat array of points, with z^power in a unit that keeps logs small.

    But for its power of t, it is exp(t exponent + log_modulus + i phase).
    """

    def __init__(
        self, integrand: Integrand, z: Complexes, unit: Floats, on_cut: Transform | None = None
    ) -> None:
        queue = integrand.queue
        self._integrand, self._z = integrand, z
        self.g = g = on_cut or _transform(queue.law, z)
        # Each of the two forms of phi cancels where the other does not.
        near = np.abs(z) < 1
        self._linear = np.where(near, queue.slack, 1.0) * z
        self._curved = np.where(near, queue.load * g.remainder, -queue.load * g.complement)
        phi = self._linear + self._curved
        self.exponent = phi if integrand.substituted else z

        # A far left tail survives if the kernel is taken relative to g.
        self._log_scale: Complexes | complex = 0j
        if integrand.follows_g and not on_cut and isinstance(queue.law, HasLogTransform):
            self._log_scale, delay = queue.law.log_transform(z)
            g = g._replace(value=np.ones_like(z), slope=-delay)
        self._scaled = g
        inverse = 1 / z
        self._ratio = phi * inverse
        self._kernel = integrand.kernel(queue, z, g, self._ratio)
        inverse *= unit
        self._factor = self._kernel * (inverse * inverse if integrand.substituted else inverse)
        self.log_modulus: Floats = np.log(np.abs(self._factor)) + self._log_scale.real
        if integrand.follows_g:
            self.log_modulus[(z.imag == 0) & (np.abs(g.slope) < _NEAR_UNDERFLOW)] = np.nan

    def phase(self) -> Floats:
        return np.arctan2(self._factor.imag, self._factor.real) + self._log_scale.imag

    def delay(self) -> Floats:
        """|g' / g|: how far one service sets back the phase."""
        return np.abs(self._scaled.slope / self._scaled.value)

    def errors(self) -> tuple[Floats, Floats]:
        """The exponent's absolute error and the kernel's relative error."""
        integrand, z, g = self._integrand, self._z, self.g
        queue, law = integrand.queue, integrand.queue.law
        rounding = EPS * law.transform_roundings
        of_phi = rounding * (np.abs(self._linear) + np.abs(self._curved))
        kernel = np.full(z.size, EPS * _KERNEL_ROUNDINGS) + rounding * (1 + np.abs(self._log_scale))
        if integrand.substituted:
            exponent = of_phi
        else:  # phi is then the kernel's denominator, and only the phase is rounded
            exponent = EPS * z.imag
            kernel += of_phi / np.abs(z * self._ratio)
        if integrand.cancelled is not None:
            kernel += rounding * np.abs(
                integrand.cancelled(queue, z, g, self._ratio) / self._kernel
            )
        error = law.transform_error(z)
        if error.any():
            forms = [g.value if integrand.follows_g else g.complement, g.remainder, z * self._ratio]
            exponent += queue.load * error
            kernel += error / np.maximum(np.abs(forms).min(axis=0), _NEAR_UNDERFLOW)
        return exponent, kernel


def _transform(law: Law, z: Complexes) -> Transform:
    if z.size <= _POINTS_AT_ONCE:
        return law.transform(z)
    parts = map(law.transform, np.array_split(z, 1 + z.size // _POINTS_AT_ONCE))
    return Transform(*map(np.concatenate, zip(*parts, strict=True)))
