"""The law of a constant."""

from fractions import Fraction

import numpy as np

from queuecli.laws.checks import positive
from queuecli.laws.discrete import Discrete


class Deterministic(Discrete):
    """S = mean, which is 1 by default."""

    name = "deterministic"

    def __init__(self, *, mean: float = 1.0) -> None:
        self._set_atoms(np.array([positive("mean", mean)]), np.ones(1))

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean}

    def flat_range(self) -> tuple[Fraction, Fraction]:
        return self.exact_mean, self.exact_mean
