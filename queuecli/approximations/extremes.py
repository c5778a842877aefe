"""The two laws of extremes that the last departure tends to: P(T <= x) = exp(-M(x)), M simple."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from queuecli.distribution.approximation import Formulas
from queuecli.numerics.arrays import EPS, Floats


def log_level(below: Floats, above: Floats) -> Floats:
    """log(-log p), from p and 1 - p."""
    return np.log(np.where(below < 0.5, -np.log(below), -np.log1p(-above)))


@dataclass(frozen=True)
class Extreme(ABC):
    log_xi: float
    decay: float

    @abstractmethod
    def log_remaining(self, x: Floats) -> Floats:
        """log M(x)."""

    @abstractmethod
    def log_hazard(self, x: Floats) -> Floats:
        """The logarithm of -M'(x) / M(x)."""

    @abstractmethod
    def quantile(self, below: Floats, above: Floats) -> Floats: ...

    @abstractmethod
    def moment(self, order: int) -> float: ...

    @abstractmethod
    def variance(self) -> float: ...

    def cdf(self, x: Floats) -> Floats:
        return np.exp(-np.exp(self.log_remaining(x)))

    def logccdf(self, x: Floats) -> Floats:
        logs = self.log_remaining(x)
        return np.where(logs < math.log(EPS), logs, np.log(-np.expm1(-np.exp(logs))))

    def logpdf(self, x: Floats) -> Floats:
        logs = self.log_remaining(x)
        return np.where(np.isinf(logs), -np.inf, logs - np.exp(logs) + self.log_hazard(x))

    def formulas(self, constants: Mapping[str, Callable[[], float]]) -> Formulas:
        return Formulas(
            logccdf=self.logccdf,
            cdf=self.cdf,
            logpdf=self.logpdf,
            quantile=self.quantile,
            moment=self.moment,
            constants={
                "variance": self.variance,
                "xi": lambda: float(np.exp(self.log_xi)),
                **constants,
            },
        )


class Gumbel(Extreme):
    """M(x) = xi exp(-decay x), for an exponential tail: (3.7), (3.8) and (3.12)."""

    def log_remaining(self, x: Floats) -> Floats:
        return self.log_xi - self.decay * x

    def log_hazard(self, x: Floats) -> Floats:
        return np.full(x.shape, math.log(self.decay))

    def quantile(self, below: Floats, above: Floats) -> Floats:
        return (self.log_xi - log_level(below, above)) / self.decay

    def moment(self, order: int) -> float:
        # The nth cumulant of decay * T is (n - 1)! times the nth of these.
        zetas = [self.log_xi + np.euler_gamma, *special.zeta(np.arange(2.0, order + 1))]
        series = [1.0]
        for n in range(1, order + 1):
            series.append(np.dot(zetas[:n], series[::-1]) / n)
        return float(series[order] * math.factorial(order) / np.float64(self.decay) ** order)

    def variance(self) -> float:
        return float((np.pi / np.float64(self.decay)) ** 2 / 6)


class Frechet(Extreme):
    """M(x) = xi x^-decay, for a power tail: (3.25) to (3.27)."""

    def log_remaining(self, x: Floats) -> Floats:
        return self.log_xi - self.decay * np.log(x)

    def log_hazard(self, x: Floats) -> Floats:
        return math.log(self.decay) - np.log(x)

    def quantile(self, below: Floats, above: Floats) -> Floats:
        return np.exp((self.log_xi - log_level(below, above)) / self.decay)

    def moment(self, order: int) -> float:
        if self.decay <= order:
            return math.inf
        power = order / self.decay
        return float(np.exp(power * self.log_xi + math.lgamma(1 - power)))

    def variance(self) -> float:
        if self.decay <= 2:
            return math.inf
        excess = special.gammaln(1 - 2 / self.decay) - 2 * special.gammaln(1 - 1 / self.decay)
        return float(self.moment(2) * -np.expm1(-excess))
