"""The generalised inverse Gaussian law.

With p below -1, its transform has a finite slope at its own branch point. At a low load there is
then no saddle, as in section 6 of Abate and Whitt (1995).
"""

import math
from functools import cached_property

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.checks import finite, positive
from queuecli.laws.cut import tilt_for
from queuecli.laws.law import Law, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import EPS, Complexes, Flags, Floats
from queuecli.numerics.bessel import k_step, log_k_ratio
from queuecli.numerics.gauss import gauss_panels

_LARGEST_ORDER = 200
B_RANGE = 1e-30, 1e30
_GAUSS_ORDER = 16
_PANEL_WIDTH = 1.5  # in log x or log q, over which every integrand here is smooth
_NEGLIGIBLE = 40.0  # the fall in log density at which a tail's integral ends
_BISECTIONS = 12


class Gig(Law):
    """Density proportional to y^(p - 1) exp(-b (y + 1/y) / 2), where y = x / scale.

    These are the parameters of SciPy's `geninvgauss`. Without a `scale`, the mean is 1.
    """

    name = "gig"
    monotone_modulus = True

    def __init__(self, *, p: float, b: float, scale: float | None = None) -> None:
        self.p, self.b = finite("p", p), positive("b", b)
        if abs(self.p) > _LARGEST_ORDER:
            raise InputError(
                f"p must lie between -{_LARGEST_ORDER} and {_LARGEST_ORDER}, not {p:g}", key="p"
            )
        if not B_RANGE[0] <= self.b <= B_RANGE[1]:
            raise InputError(
                f"b must lie between {B_RANGE[0]:g} and {B_RANGE[1]:g}, not {b:g}", key="b"
            )
        self.transform_roundings = 4 + abs(self.p) / 2
        self._mean_of_y = k_step(self.p, self.b)
        if scale is None:
            self.mean, self.scale = 1.0, 1 / self._mean_of_y
        else:
            self.scale = positive("scale", scale)
            self.mean = representable("mean", self.scale * self._mean_of_y)
            self.mean_error = 8 * EPS
        self.decay_rate = self.b * self._mean_of_y / 2

    def parameters(self) -> dict[str, object]:
        return {"p": self.p, "b": self.b, "scale": self.scale, "mean": self.mean}

    def logccdf(self, x: Floats) -> Floats:
        log_tail, upper = self._log_outer_tail(x)
        with np.errstate(all="ignore"):
            return np.where(upper, log_tail, np.log1p(-np.exp(log_tail)))

    def cdf(self, x: Floats) -> Floats:
        log_tail, upper = self._log_outer_tail(x)
        return np.where(upper, -np.expm1(log_tail), np.exp(log_tail))

    def pdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            logs = self._log_height(x / self.scale) - self._log_total - np.log(x)
            return np.where(np.isnan(logs), 0.0, np.exp(logs))

    def unit_moment(self, order: int) -> float:
        return math.prod(self._moment_ratios(order), start=1.0)

    def log_unit_moment(self, order: int) -> float:
        return math.fsum(map(math.log, self._moment_ratios(order)))

    def transform(self, z: Complexes) -> Transform:
        return self._transform(z, self._log_q(z))

    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        log_q = self._log_q(z)
        log_value = self._log_biased(0, log_q)
        return log_value, np.exp(self._log_biased(1, log_q) - log_value)

    def clear_tilt(self) -> float:
        return tilt_for(self.scv)

    def transform_above_cut(self, distance: Floats) -> Transform:
        """There q is imaginary, and the imaginary part of K is the Bessel function J."""
        stretch = np.sqrt(distance / self.decay_rate)
        z = (-self.decay_rate - distance).astype(complex)
        g = self._transform(z, np.log(stretch) + 0.5j * math.pi)
        jump, slope_jump = (self._imaginary_part(self.p + n, stretch) for n in (0, 1))
        jumps = jump, -jump, jump, -slope_jump, -slope_jump
        return Transform(*(form.real + 1j * part for form, part in zip(g, jumps, strict=True)))

    def _transform(self, z: Complexes, log_q: Complexes) -> Transform:
        value, slope = np.exp(self._log_biased(0, log_q)), -np.exp(self._log_biased(1, log_q))
        complement, remainder_slope = 1 - value, 1 + slope
        remainder = z - complement
        near = (np.abs(complement) < 0.5) & (np.abs(z) < 2)
        if near.any():
            remainder[near], remainder_slope[near] = self._integrals_of_curvature(log_q[near])
            complement[near] = z[near] - remainder[near]
        return Transform(value, complement, remainder, slope, remainder_slope)

    def _imaginary_part(self, order: float, stretch: Floats) -> Floats:
        """Of q^-order K(b q) / K(b) at q = i stretch, by DLMF 10.27.8."""
        bessel = special.jv(-order, self.b * stretch) / special.kv(order, self.b)
        part: Floats = -math.pi / 2 * stretch**-order * bessel
        return part

    def _moment_ratios(self, order: int) -> list[float]:
        return [k_step(self.p + n, self.b) / self._mean_of_y for n in range(1, order)]

    def _log_q(self, z: Complexes) -> Complexes:
        """The transform is an entire function of log q, where q^2 = 1 + z / decay_rate."""
        log_q: Complexes = special.log1p(z / self.decay_rate) / 2
        return log_q

    def _log_biased(self, derivative: int, log_q: Complexes) -> Complexes:
        """The log of a derivative of g over its value at 0, which is q^-n K_n(b q) / K_n(b)."""
        order = self.p + derivative
        return log_k_ratio(order, self.b, log_q) - 2 * max(order, 0.0) * log_q

    def _integrals_of_curvature(self, log_q: Complexes) -> tuple[Complexes, Complexes]:
        """g - 1 + z and 1 + g', as integrals of g'' from 0 to z, in which nothing cancels."""
        panels = math.ceil(np.abs(log_q).max(where=np.isfinite(log_q), initial=EPS) / _PANEL_WIDTH)
        nodes, weights = gauss_panels(np.linspace(0, 1, panels + 1), _GAUSS_ORDER)
        path = log_q[:, None] * nodes
        z_rate = self.decay_rate * np.exp(2 * path)
        curvature = self.unit_moment(2) * np.exp(self._log_biased(2, path.ravel()))
        terms = curvature.reshape(path.shape) * 2 * z_rate * log_q[:, None]
        to_go = z_rate * special.expm1(2 * log_q[:, None] * (1 - nodes))
        return (terms * to_go) @ weights, terms @ weights

    @cached_property
    def _mode(self) -> float:
        """The y at which the density of log y, which is log-concave, is highest."""
        return math.exp(math.asinh(self.p / self.b))

    def _log_height(self, y: Floats) -> Floats:
        """The log density of log y, less its value at the mode."""
        mode = self._mode
        return self.p * np.log(y / mode) - self.b / 2 * (y - mode) * (1 - 1 / (y * mode))

    @cached_property
    def _log_total(self) -> float:
        return math.log(self._outward_integral(np.full(2, self._mode), np.array([1.0, -1.0])).sum())

    def _log_outer_tail(self, x: Floats) -> tuple[Floats, Flags]:
        """The log probability beyond x, away from the mode, and whether x is above the mode."""
        with np.errstate(all="ignore"):
            y = np.ravel(x) / self.scale
            upper = y >= self._mode
            height = self._log_height(y)
            logs = height + np.log(self._outward_integral(y, np.where(upper, 1.0, -1.0)))
            logs = np.where(np.isfinite(logs), logs - self._log_total, -np.inf)
        return logs.reshape(np.shape(x)), upper.reshape(np.shape(x))

    def _outward_integral(self, y: Floats, side: Floats) -> Floats:
        """The integral of the density of log y from there outwards, over its value there."""
        ahead, behind = (self.b / 2 * y[:, None] ** (s * side[:, None]) for s in (1, -1))

        def fall(distance: Floats) -> Floats:
            linear = self.p * side[:, None] * distance
            return ahead * np.expm1(distance) + behind * np.expm1(-distance) - linear

        # The end of the range, by bisection on its logarithm.
        log_end, width = np.full((y.size, 1), 6.0), 720.0
        with np.errstate(all="ignore"):
            for _ in range(_BISECTIONS):
                width /= 2
                log_end -= width * (fall(np.exp(log_end - width)) > _NEGLIGIBLE)
            panels = 4 + math.ceil(2 * math.log1p(_NEGLIGIBLE / self.b) / _PANEL_WIDTH)
            nodes, weights = gauss_panels(np.linspace(0, 1, panels + 1), _GAUSS_ORDER)
            end = np.exp(log_end)
            integral: Floats = end[:, 0] * (np.exp(-fall(end * nodes)) @ weights)
        return integral
