"""The phase-type law: the time until a Markov chain is absorbed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from queuecli.laws.chain_law import ChainLaw
from queuecli.laws.cut import tilt_for
from queuecli.laws.law import Tail, Transform
from queuecli.laws.phase_checks import checked_chain
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.partial_fractions import positive_partial_fractions
from queuecli.numerics.resolvent import resolvent

_CIRCLE = np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)
# Rates that differ by less than this share count as one repeated rate.
_SAME_RATE = 1e-7
# Exact fractions grow too long beyond this.
_MOST_EXACT_PHASES = 12


class PhaseType(ChainLaw):
    """P(S > x) = initial exp(generator x) 1. What `initial` lacks of 1 is an atom at 0."""

    name = "phase-type"

    def __init__(self, *, initial: Sequence[float], generator: Sequence[Sequence[float]]) -> None:
        chain = checked_chain(initial, generator)
        super().__init__(chain)
        self._given: dict[str, object] = {
            "initial": [float(chance) for chance in initial],
            "generator": [[float(rate) for rate in row] for row in generator],
        }
        self._start = np.array(initial, dtype=float)[chain.reached]
        self._diagonal = np.diag(np.array(generator, dtype=float))[chain.reached]
        with np.errstate(all="ignore"):
            sojourns = _mean_sojourns(self._jumps, self._exits)
            self.mean = representable("mean", float(self._initial @ sojourns))
        self._unit_sojourns = sojourns / self.mean
        self.decay_rate = self._resolvent.decay_rate()

    @cached_property
    def exact_mean(self) -> Fraction:
        """The rounded means by phase, corrected from their residual in exact arithmetic."""
        means = [Fraction(mean) for mean in self._unit_sojourns * self.mean]
        residuals = np.empty(len(means), dtype=complex)
        for i, row in enumerate(self._jumps):
            rates = {j: Fraction(row[j]) for j in np.flatnonzero(row).tolist()}
            # A row that was taken to sum to 0 does so exactly.
            rates[i] = Fraction(self._diagonal[i] if self._exits[i] else -sum(rates.values()))
            residuals[i] = float(1 + sum(rate * means[j] for j, rate in rates.items()))
        solve = self._resolvent.solver(np.zeros(1, dtype=complex))
        corrections = solve(residuals[:, None, None]).real.ravel()
        chances = [Fraction(chance) for chance in self._start]
        total = sum(chance * mean for chance, mean in zip(chances, means, strict=True))
        total += Fraction(self._start @ corrections) * Fraction(self.mean)
        return Fraction(total / (1 if self._at_zero else sum(chances)))

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean, **self._given}

    def transform(self, z: Complexes) -> Transform:
        """Each form is a product of resolvents, by R(0) - R(z) = z R(z) R(0): none cancels."""
        solve = self._resolvent.solver(z)
        sides = [self._exits * self.mean, np.ones(self._exits.size), self._unit_sojourns]
        once = solve(np.column_stack(sides).astype(complex)[:, :, None])
        value, tail, excess = np.tensordot(self._initial, once, 1)
        delay, tail_delay = np.tensordot(self._initial, solve(once[:, :2]), 1)
        return Transform(
            value + self._at_zero, z * tail, z * (z * excess), -delay, z * (excess + tail_delay)
        )

    def clear_tilt(self) -> float:
        """Half way to the nearest complex pole. No part of the law has an scv below 1 / phases."""
        poles = self._poles[self._poles.imag > _SAME_RATE * self.decay_rate]
        angles = np.arctan2(-poles.real - self.decay_rate, poles.imag)
        return min(tilt_for(1 / self._exits.size), float(angles.min(initial=np.inf)) / 2)

    def exponential_mixture(self) -> tuple[Floats, Floats] | None:
        if self._at_zero or self._exits.size > _MOST_EXACT_PHASES:
            return None
        return self._partial_fractions

    @cached_property
    def _partial_fractions(self) -> tuple[Floats, Floats] | None:
        return positive_partial_fractions(self._initial, self._jumps, self._exits)

    @cached_property
    def _poles(self) -> Complexes:
        generator = self._jumps - np.diag(self._jumps.sum(axis=1) + self._exits)
        return np.asarray(np.linalg.eigvals(generator) * self.mean, dtype=complex)

    def exponential_tail(self) -> Tail | None:
        """From the residue at the slowest rate; None if that pole is not simple."""
        gaps = np.abs(self._poles / self.decay_rate + 1)
        nearest = gaps.min(where=gaps > gaps.min() + _SAME_RATE, initial=1.0)
        offsets = _CIRCLE * self.decay_rate * nearest / (4 * gaps.size)
        z = offsets - self.decay_rate
        with np.errstate(all="ignore"):
            residues = self.transform(z).complement / z * offsets
            weight, double_pole = residues.mean().real, abs((residues * _CIRCLE).mean())
        if not double_pole < _SAME_RATE * weight:
            return None
        return Tail(weight=float(weight), decay=self.decay_rate / self.mean)


def _mean_sojourns(jumps: Floats, exits: Floats) -> Floats:
    """The mean time to absorption from each phase. A second pass undoes a long chain's rounding."""
    solve = resolvent(jumps, exits).solver(np.zeros(1, dtype=complex))
    means = np.zeros(exits.size)
    for _ in range(2):
        residual = 1 - exits * means + (jumps * (means - means[:, None])).sum(axis=1)
        means += solve(residual.astype(complex)[:, None, None]).real.ravel()
    return means
