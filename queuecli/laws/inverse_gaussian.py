"""The inverse Gaussian law: the time that a Brownian motion with drift takes to reach a level."""

import math

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.checks import positive
from queuecli.laws.gig import B_RANGE, Gig
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.series import expm1_minus_x


class InverseGaussian(Gig):
    """Given by its `scv` and its `mean` (default 1). It is the gig law with p = -1/2."""

    name = "inverse-gaussian"

    def __init__(self, *, scv: float, mean: float | None = None) -> None:
        self._scv = positive("scv", scv)
        if not B_RANGE[0] <= 1 / self._scv <= B_RANGE[1]:
            raise InputError(
                f"scv must lie between {B_RANGE[0]:g} and {B_RANGE[1]:g}, not {scv:g}", key="scv"
            )
        super().__init__(p=-0.5, b=1 / self._scv)
        self.mean = self.scale = positive("mean", 1.0 if mean is None else mean)

    @property
    def scv(self) -> float:
        return self._scv

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean, "scv": self._scv}

    def transform(self, z: Complexes) -> Transform:
        exponent, delay = self.log_transform(z)
        value, complement = np.exp(exponent), -special.expm1(exponent)
        # z + exponent is scv exponent^2 / 2, and 1 / delay is 1 - scv exponent.
        remainder = expm1_minus_x(exponent) + self._scv / 2 * exponent * exponent
        remainder_slope = (complement - self._scv * exponent) * delay
        return Transform(value, complement, remainder, -value * delay, remainder_slope)

    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        root = np.sqrt(z + self.decay_rate) / math.sqrt(self.decay_rate)
        return -2 * z / (1 + root), np.reciprocal(root)

    def log_density_of_sum(self, count: Floats, x: Floats) -> Floats:
        deviance = (x - count) / x * (x - count) / (2 * self._scv)
        logs: Floats = np.log(count / math.sqrt(math.tau * self._scv)) - 1.5 * np.log(x) - deviance
        return logs
