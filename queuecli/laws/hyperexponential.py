"""The hyperexponential law: one of several exponential phases, chosen at random."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.checks import at_most_one, exactly_one, finite, positive, probabilities_of_one
from queuecli.laws.cut import WIDEST_TILT
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.phase_checks import phase_rates
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats


class Hyperexponential(Law):
    """P(S > x) = sum of probability * exp(-rate x).

    Give `probabilities` and `rates`; or, for two phases, `scv`, `mean` (default 1) and `r`, the
    slow phase's share of the mean (default 0.5).
    """

    name = "hyperexponential"
    monotone_modulus = completely_monotone = True
    transform_roundings = 1.5

    def __init__(
        self,
        *,
        probabilities: Sequence[float] | None = None,
        rates: Sequence[float] | None = None,
        mean: float | None = None,
        scv: float | None = None,
        r: float | None = None,
    ) -> None:
        if exactly_one(rates=rates, scv=scv) == "rates":
            at_most_one(rates=rates, mean=mean, r=r)
            self.probabilities, self.rates = _given_phases(probabilities, rates)
            weights = list(map(Fraction, self.probabilities))
            work = sum(p / Fraction(rate) for p, rate in zip(weights, self.rates, strict=True))
            self._exact_mean = Fraction(work) / sum(weights)
            self._moment_form: dict[str, object] = {}
        else:
            at_most_one(scv=scv, probabilities=probabilities)
            mean = positive("mean", 1.0 if mean is None else mean)
            scv, r = finite("scv", scv), finite("r", 0.5 if r is None else r)
            self.probabilities, self.rates = _matching_phases(mean, scv, r)
            self._exact_mean = Fraction(mean)
            self._moment_form = {"scv": scv, "r": r}
        self.mean = representable("mean", self._exact_mean)
        # Phases that never occur are dropped and equal ones merged, so every pole is a true one.
        used = self.probabilities > 0
        self._rates, phase = np.unique(self.rates[used], return_inverse=True)
        self._weights = np.bincount(phase, self.probabilities[used]) / math.fsum(self.probabilities)
        self._unit_rates = np.array(
            [representable("ratio of the rates", self.mean * rate) for rate in self._rates.tolist()]
        )
        self.decay_rate = float(self._unit_rates[0])

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    def parameters(self) -> dict[str, object]:
        phases = {"probabilities": self.probabilities.tolist(), "rates": self.rates.tolist()}
        return {"mean": self.mean, **self._moment_form, **phases}

    def exponential_terms(self) -> tuple[Floats, Floats]:
        """The weights, and the distinct rates in ascending order."""
        return self._weights, self._rates

    def logccdf(self, x: Floats) -> Floats:
        cdf = self.cdf(x)
        with np.errstate(all="ignore"):
            exponents = np.log(self._weights) - np.multiply.outer(x, self._rates)
            return np.where(cdf < 0.5, np.log1p(-cdf), np.logaddexp.reduce(exponents, axis=-1))

    def cdf(self, x: Floats) -> Floats:
        return np.minimum(-np.expm1(np.multiply.outer(x, -self._rates)) @ self._weights, 1.0)

    def pdf(self, x: Floats) -> Floats:
        return np.exp(np.multiply.outer(x, -self._rates)) @ (self._weights * self._rates)

    def unit_moment(self, order: int) -> float:
        with np.errstate(over="ignore"):
            return math.factorial(order) * float(self._weights @ self._unit_rates**-order)

    def log_unit_moment(self, order: int) -> float:
        phases = np.log(self._weights) - order * np.log(self._unit_rates)
        return math.lgamma(order + 1) + float(special.logsumexp(phases))

    def transform(self, z: Complexes) -> Transform:
        rates, weights = self._unit_rates, self._weights
        shares = weights / rates
        inverse = 1 / (z[:, None] + rates)
        values, complements = rates * inverse, z[:, None] * inverse
        return Transform(
            values @ weights,
            complements @ weights,
            z * (complements @ shares),
            -(values * inverse) @ weights,
            (complements * (1 + values)) @ shares,
        )

    def clear_tilt(self) -> float:
        return WIDEST_TILT

    def exponential_mixture(self) -> tuple[Floats, Floats]:
        return self.exponential_terms()

    def exponential_tail(self) -> Tail:
        return Tail(weight=float(self._weights[0]), decay=float(self._rates[0]))


def _given_phases(probabilities: object, rates: object) -> tuple[Floats, Floats]:
    if probabilities is None:
        raise InputError("give probabilities too, one for each of the rates", key="rates")
    checked = phase_rates(rates)
    weights = probabilities_of_one("probabilities", probabilities)
    if weights.size != checked.size:
        raise InputError(
            f"there are {weights.size} probabilities and {checked.size} rates; give one of each"
            " for every phase",
            key="rates",
        )
    return weights, checked


def _matching_phases(mean: float, scv: float, share: float) -> tuple[Floats, Floats]:
    """The slow phase and the fast one, from sum(share^2 / probability) = (scv + 1) / 2."""
    if scv < 1:
        raise InputError(
            f"a hyperexponential law has an scv of 1 or more, not {scv:g}; use hypoexponential"
            " or gamma below 1",
            key="scv",
        )
    if not 0 < share < 1:
        raise InputError(f"r is a share of the mean, between 0 and 1, not {share:g}", key="r")
    excess, rest = (scv - 1) / 2, 1 - share
    root = math.sqrt(excess) * math.sqrt(excess + 4 * share * rest)
    slow = 2 * share**2 / (excess + 2 * share + root)
    fast = (excess + 2 * rest + root) / (scv + 1)
    rates = [representable("rate", rate / mean) for rate in (slow / share, fast / rest)]
    return np.array([slow, fast]), np.array(rates)
