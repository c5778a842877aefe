"""The exponential mixture of inverse Gaussian laws of Abate and Whitt (1999)."""

import math
from fractions import Fraction

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import nonnegative, positive
from queuecli.laws.cut import Cut, Jump
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.erfcx_differences import log_decline, log_divided_difference

_MU_RANGE = 1e50  # within which mu^4 and its inverse leave room in a double


class Emig(Law):
    """P(S > t) = (erfcx(sqrt t) - mu erfcx(mu sqrt t)) / (1 - mu), with t in units of `scale`.

    The mean is scale / mu, and the tail falls like t^-1.5. `damped` multiplies the ccdf by exp(-t),
    which gives the light-tailed law of the paper's section 3 and allows mu = 0.
    `zero_probability` is the share of durations that are 0; the others follow the law.
    """

    name = "emig"

    def __init__(
        self, *, mu: float, scale: float = 1.0, damped: bool = False, zero_probability: float = 0.0
    ) -> None:
        if not isinstance(damped, bool | np.bool_):
            raise InputError(f"damped must be true or false, not {damped!r}", key="damped")
        self.damped = bool(damped)
        self.mu = nonnegative("mu", mu) if damped else positive("mu", mu)
        if self.mu and not 1 / _MU_RANGE <= self.mu <= _MU_RANGE:
            raise InputError(
                f"mu must be between {1 / _MU_RANGE:g} and {_MU_RANGE:g}, not {mu:g}", key="mu"
            )
        self.scale = positive("scale", scale)
        self.zero_probability = nonnegative("zero_probability", zero_probability)
        if self.zero_probability >= 1:
            raise InputError(
                f"zero_probability must be below 1, not {zero_probability:g}",
                key="zero_probability",
            )
        self.positive_share = 1 - self.zero_probability
        self.mean = representable("mean", self.exact_mean)
        self.decay_rate = self.mean / self.scale if damped else 0.0
        # The ccdf is symmetric in sqrt t and mu sqrt t.
        self._larger = max(self.mu, 1.0)
        self._ratio = min(self.mu, 1.0) / self._larger

    @property
    def exact_mean(self) -> Fraction:
        mu = Fraction(self.mu)
        work = (1 - Fraction(self.zero_probability)) * Fraction(self.scale)
        return work / (2 * (mu + 1) if self.damped else mu)

    def parameters(self) -> dict[str, object]:
        optional = {"damped": self.damped, "zero_probability": self.zero_probability}
        given = {name: value for name, value in optional.items() if value}
        return {"mu": self.mu, "scale": self.scale, **given}

    def logccdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return log_divided_difference(self._ratio, self._root(x)) + self._log_factor(x)

    def logpdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            root = self._root(x)
            logs = log_decline(self._ratio, root) + 2 * math.log(self._larger)
            if self.damped:
                logs = np.logaddexp(logs, log_divided_difference(self._ratio, root))
            return logs + self._log_factor(x) - math.log(self.scale)

    def pdf(self, x: Floats) -> Floats:
        return np.exp(self.logpdf(x))

    def rate_density(self, rate: Floats) -> Floats:
        """P(S > t) is the integral over all rates of this times exp(-rate t), (4.5)."""
        with np.errstate(all="ignore"):
            x = np.maximum(rate * self.scale - self.damped, 0.0)
            root = np.sqrt(x)
            edge = self.mu**2 / root if self.mu else np.where(rate * self.scale < 1, np.inf, 0.0)
            height = self.positive_share * self.scale * (self.mu + 1) / math.pi
            density: Floats = height / (x + 1) / (root + edge)
        return density

    def unit_moment(self, order: int) -> float:
        if order < 2:
            return 1.0
        if not self.damped:
            return math.inf
        moment = self._damped_moment(order)
        return float(moment) if moment <= np.finfo(float).max else math.inf

    def log_unit_moment(self, order: int) -> float:
        if order < 2 or not self.damped:
            return super().log_unit_moment(order)
        moment = self._damped_moment(order)
        return math.log(moment.numerator) - math.log(moment.denominator)

    def transform(self, z: Complexes) -> Transform:
        share = self.positive_share
        g = (_damped_transform if self.damped else _transform)(self.mu, z / share)
        return g._replace(
            value=self.zero_probability + share * g.value,
            complement=share * g.complement,
            remainder=share * g.remainder,
        )

    def atoms(self) -> tuple[Floats, Floats]:
        if not self.zero_probability:
            return super().atoms()
        return np.zeros(1), np.array([self.zero_probability])

    def power_tail(self) -> Tail | None:
        if self.damped:
            return None
        height = self.positive_share * (self.mu + 1) / (2 * self.mu**2 * math.sqrt(math.pi))
        return Tail(weight=height * self.scale * math.sqrt(self.scale), decay=1.5)  # (5.2)

    def cut(self) -> Cut | None:
        return None if self.damped else Cut(jump=self._jump, length=0.5)

    def _jump(self, x: Floats) -> Jump:
        mu, s = self.mu, self.mu / self.positive_share * x
        log_height = math.log(self.positive_share * (1 + mu) / math.pi)
        log_s = np.log(x) + math.log(mu / self.positive_share)
        return Jump(
            log_size=log_height + 1.5 * log_s - np.log(mu**2 + s) - np.log1p(s),
            elasticity=1.5 - s / (mu**2 + s) - s / (1 + s),
        )

    def _root(self, x: Floats) -> Floats:
        return np.sqrt(x) * (self._larger / math.sqrt(self.scale))

    def _log_factor(self, x: Floats) -> Floats | float:
        return math.log1p(-self.zero_probability) - (x / self.scale if self.damped else 0.0)

    def _damped_moment(self, order: int) -> Fraction:
        """By (3.2), whose terms are all positive; the recurrence (3.6) fails near mu = 1."""
        n, half = order - 1, (Fraction(self.mu) + 1) / 2
        moment = Fraction(0)
        for k in range(n, -1, -1):
            moment = moment * half + (order - k) * math.perm(n + k, n)
        return moment / Fraction(self.positive_share) ** n


def _transform(mu: float, z: Complexes) -> Transform:
    """(2.1), through the transform (2.2) of the excess law."""
    root = (math.sqrt(mu) * np.sqrt(z)).astype(complex)
    inverse = 1 / (mu + root) / (1 + root)
    excess, excess_complement = mu * inverse, root * inverse * (1 + mu + root)
    return Transform(
        value=(mu + (1 + mu) * root) * inverse,
        complement=z * excess,
        remainder=z * excess_complement,
        slope=-excess * (mu + (1 + mu) * root / 2) * inverse,
        remainder_slope=excess_complement + excess * root * inverse * ((1 + mu) / 2 + root),
    )


def _damped_transform(mu: float, z: Complexes) -> Transform:
    """(3.1), written in the amount by which its square root exceeds 1."""
    s = 2 * (mu + 1) * z
    root: Complexes = np.sqrt(1 + s)
    rise = s / (1 + root)
    value, complement = (mu + 1) / (mu + root), rise / (mu + root)
    return Transform(
        value=value,
        complement=complement,
        remainder=z * complement * (1 + (mu + 1) / (1 + root)),
        slope=-value * value / root,
        remainder_slope=(rise + complement * (1 + value)) / root,
    )
