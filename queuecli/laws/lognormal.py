"""The lognormal law."""

import math
from fractions import Fraction

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.checks import finite, positive
from queuecli.laws.cut import Cut, tilt_for
from queuecli.laws.exact_means import exact_exp
from queuecli.laws.law import Law, Transform
from queuecli.laws.lognormal_transform import LognormalTransform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats

# Outside these, the nodes of the transform's integral no longer fit in doubles.
_NARROWEST, _WIDEST = 1e-8, 12.0
_OUT_OF_RANGE = Fraction(1000)


class Lognormal(Law):
    """log S is normal. Give `mean` (default 1) and `scv` of S, or `mu` and `sigma` of log S."""

    name = "lognormal"
    transform_roundings = 32.0  # it is a quadrature

    def __init__(
        self,
        *,
        mean: float | None = None,
        scv: float | None = None,
        mu: float | None = None,
        sigma: float | None = None,
    ) -> None:
        self._by_logarithm = mu is not None or sigma is not None
        spread = sigma if self._by_logarithm else scv
        if spread is None or (self._by_logarithm and (mean, scv) != (None, None)):
            raise InputError(
                "a lognormal law takes either mean and scv (of the time itself), or mu and sigma"
                " (of its logarithm); give one of the two pairs"
            )
        if self._by_logarithm:
            self.sigma = _checked_sigma(positive("sigma", sigma), "sigma")
            self._variance = self.sigma**2
            self.mu = -self._variance / 2 if mu is None else finite("mu", mu)
            self._exact_mean = Fraction(1) if mu is None else _mean(self.mu, self.sigma)
            self.mean = representable("mean", self._exact_mean)
            self._scv = math.expm1(self._variance)
        else:
            self._scv = positive("scv", scv)
            self._variance = math.log1p(self._scv)
            self.sigma = _checked_sigma(math.sqrt(self._variance), "scv")
            self.mean = representable("mean", positive("mean", 1.0 if mean is None else mean))
            self._exact_mean = Fraction(self.mean)
            self.mu = math.log(self.mean) - self._variance / 2
        self._transform = LognormalTransform(self._variance)

    @property
    def scv(self) -> float:
        return self._scv

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean, "scv": self.scv, "mu": self.mu, "sigma": self.sigma}

    def describe(self) -> str:
        time = f"mean {self.mean:.10g}, scv {self.scv:.10g}"
        logarithm = f"mu {self.mu:.10g}, sigma {self.sigma:.10g}"
        if self._by_logarithm:
            return f"lognormal ({logarithm} of the logarithm; so {time})"
        return f"lognormal ({time}; so its logarithm has {logarithm})"

    def logccdf(self, x: Floats) -> Floats:
        return special.log_ndtr(-self._score(x))

    def cdf(self, x: Floats) -> Floats:
        return special.ndtr(self._score(x))

    def pdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            logs = -(self._score(x) ** 2) / 2 - np.log(x)
            return np.where(x > 0, np.exp(logs) / (self.sigma * math.sqrt(2 * math.pi)), 0.0)

    def _score(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return (np.log(x / self.mean) + self._variance / 2) / self.sigma

    def unit_moment(self, order: int) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_unit_moment(order)))

    def log_unit_moment(self, order: int) -> float:
        return math.comb(order, 2) * self._variance

    def transform(self, z: Complexes) -> Transform:
        return self._transform(z)

    def cut(self) -> Cut:
        return Cut(self._transform.jump, self._transform.cut_length, tilt_for(self.scv))


def _checked_sigma(sigma: float, key: str) -> float:
    if not _NARROWEST <= sigma <= _WIDEST:
        remedy = "use the deterministic law" if sigma < 1 else "check that it is of the logarithm"
        raise InputError(
            f"a lognormal law needs sigma from {_NARROWEST:g} to {_WIDEST:g}, not {sigma:g};"
            f" {remedy}",
            key=key,
        )
    return sigma


def _mean(mu: float, sigma: float) -> Fraction:
    """exp(mu + sigma^2 / 2). An exponent that no double could follow is clipped."""
    exponent = Fraction(mu) + Fraction(sigma) ** 2 / 2
    return exact_exp(max(-_OUT_OF_RANGE, min(exponent, _OUT_OF_RANGE)))
