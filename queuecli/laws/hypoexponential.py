"""The hypoexponential law: exponential phases, one after another."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.chain_law import ChainLaw
from queuecli.laws.checks import at_most_one, exactly_one, positive
from queuecli.laws.cut import tilt_for
from queuecli.laws.law import Tail, Transform
from queuecli.laws.phase_checks import Chain, phase_rates, require_few_phases
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import EPS, Complexes


class Hypoexponential(ChainLaw):
    """The sum of independent exponential times, whose rates may be equal.

    Give `rates`; or `scv`, below 1, and `mean` (default 1). That takes two phases down to an scv
    of 1/2, and below it the fewest that will do, all but one of them equal.
    """

    name = "hypoexponential"
    monotone_modulus = True

    def __init__(
        self,
        *,
        rates: Sequence[float] | None = None,
        mean: float | None = None,
        scv: float | None = None,
    ) -> None:
        self._given: dict[str, object] = {}
        if exactly_one(rates=rates, scv=scv) == "rates":
            at_most_one(rates=rates, mean=mean)
            self.rates = phase_rates(rates)
            self._exact_mean = Fraction(sum(1 / Fraction(rate) for rate in self.rates))
        else:
            mean = positive("mean", 1.0 if mean is None else mean)
            self._given["scv"] = scv = positive("scv", scv)
            self.rates = np.array([representable("rate", 1 / s / mean) for s in _shares(scv)])
            self._exact_mean = Fraction(mean)
        self._given["rates"] = self.rates.tolist()
        self.mean = representable("mean", self._exact_mean)
        self._unit_rates = np.array(
            [representable("ratio of the rates", self.mean * rate) for rate in self.rates.tolist()]
        )
        self.decay_rate = float(self._unit_rates.min())

        phases = np.eye(self.rates.size)
        jumps = np.diag(self.rates[:-1], 1)
        super().__init__(Chain(phases[0], 0.0, jumps, phases[-1] * self.rates[-1], self.rates > 0))

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    @property
    def scv(self) -> float:
        return float(np.sum(self._unit_rates**-2.0))

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean, **self._given}

    def transform(self, z: Complexes) -> Transform:
        """Built up a phase at a time, from terms that all have one sign on the real axis."""
        rates = self._unit_rates[:, None]
        inverses = 1 / (z + rates)
        misses = z * inverses  # 1 - g of each phase
        values = np.cumprod(rates * inverses, axis=0)  # g of the phases so far
        gains = misses.copy()
        gains[1:] *= values[:-1]
        complements = np.cumsum(gains, axis=0)
        value, complement = values[-1], complements[-1]
        own = (misses / rates).sum(axis=0)
        remainder = z * own + (misses[1:] * complements[:-1]).sum(axis=0)
        slope = -value * inverses.sum(axis=0)
        return Transform(value, complement, remainder, slope, complement + value * own)

    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        rates = self._unit_rates[:, None]
        return -special.log1p(z / rates).sum(axis=0), (1 / (z + rates)).sum(axis=0)

    def clear_tilt(self) -> float:
        return tilt_for(self.scv)

    def exponential_tail(self) -> Tail | None:
        slowest, *others = np.sort(self.rates).tolist()
        if slowest in others:
            return None
        weight = math.prod((rate / (rate - slowest) for rate in others), start=1.0)
        return Tail(weight, slowest) if math.isfinite(weight) else None


def _shares(scv: float) -> list[float]:
    """The phases' shares of the mean, which sum to 1 while their squares sum to the scv."""
    if scv > 1:
        raise InputError(
            f"a hypoexponential law has an scv of 1 or less, not {scv:g}; use hyperexponential or"
            " gamma above 1",
            key="scv",
        )
    least = (1 - 4 * EPS) / scv
    require_few_phases("scv", least)
    count = math.ceil(least)
    if count == 1:
        return [1.0]
    spread = math.sqrt(max(count * scv - 1, 0.0) / (count - 1))
    short = (1 - scv) / (count - 1) / (1 + spread)  # (1 - spread) / count, without cancellation
    return [(1 + (count - 1) * spread) / count] + [short] * (count - 1)
