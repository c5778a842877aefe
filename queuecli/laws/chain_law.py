"""What the laws of a time until absorption share: probabilities and moments from their chain."""

import math
from functools import cached_property

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.phase_checks import Chain
from queuecli.numerics.absorbing_chain import AbsorbingChain
from queuecli.numerics.arrays import Floats
from queuecli.numerics.resolvent import Elimination, SchurForm, resolvent


class ChainLaw(Law):
    def __init__(self, chain: Chain) -> None:
        self._initial, self._at_zero, self._jumps, self._exits, _ = chain
        self.transform_roundings = 2 + self._exits.size / 8

    def atoms(self) -> tuple[Floats, Floats]:
        return (np.zeros(1), np.array([self._at_zero])) if self._at_zero else super().atoms()

    def logccdf(self, x: Floats) -> Floats:
        states = self._log_states(x)
        cdf = np.exp(states[..., -1])
        tail = np.logaddexp.reduce(states[..., :-1], axis=-1)
        return np.where(cdf < 0.5, np.log1p(-np.minimum(cdf, 0.5)), tail)

    def cdf(self, x: Floats) -> Floats:
        return np.exp(np.minimum(self._log_states(x)[..., -1], 0.0))

    def pdf(self, x: Floats) -> Floats:
        return np.exp(self._log_states(x)[..., :-1]) @ self._exits

    def unit_moment(self, order: int) -> float:
        fraction, exponent = self._scaled_moment(order)
        with np.errstate(over="ignore"):
            return float(np.ldexp(fraction, exponent))

    def log_unit_moment(self, order: int) -> float:
        fraction, exponent = self._scaled_moment(order)
        return math.log(fraction) + exponent * math.log(2)

    @cached_property
    def _resolvent(self) -> Elimination | SchurForm:
        """In units of the mean."""
        return resolvent(self._jumps * self.mean, self._exits * self.mean)

    @cached_property
    def _chain(self) -> AbsorbingChain:
        return AbsorbingChain(np.append(self._initial, self._at_zero), self._jumps, self._exits)

    def _log_states(self, x: Floats) -> Floats:
        states = self._chain.log_states(np.ravel(x))
        return states.reshape((*np.shape(x), states.shape[1]))

    def _scaled_moment(self, order: int) -> tuple[float, int]:
        """The unit moment as a number and a power of two."""
        solve = self._resolvent.solver(np.zeros(1, dtype=complex))
        moments, exponent = np.ones((self._exits.size, 1, 1), dtype=complex), 0
        for n in range(1, order + 1):
            moments = n * solve(moments)
            shift = math.frexp(moments.real.max())[1]
            moments, exponent = moments * 2.0**-shift, exponent + shift
        return float(self._initial @ moments.real.ravel()) if order else 1.0, exponent
