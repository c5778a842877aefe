"""Solves (z - T) x = b at many complex z, where T is the generator of a transient Markov chain.

T is given by its `jumps`, the rates between states, and its `exits`, the rates out of the chain.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from queuecli.numerics.arrays import EPS, Complexes, Floats

# Takes and returns an array of states by right-hand sides by points.
Solve = Callable[[Complexes], Complexes]

# Multiplications per point above which elimination is too slow: a full matrix of about 25 states.
_MOST_WORK = 6000
_SECTIONS = 64
_MOST_ITERATIONS = 100
_CLEARANCE = 2.0**-10  # between a shift and the eigenvalue, which keeps the solves accurate


def resolvent(jumps: Floats, exits: Floats) -> "Elimination | SchurForm":
    pattern, work = jumps > 0, 0
    for k in range(exits.size):
        sources, targets = pattern[k + 1 :, k], pattern[k, k + 1 :]
        pattern[k + 1 :, k + 1 :] |= np.outer(sources, targets)
        work += (1 + sources.sum()) * (1 + targets.sum())
    return (Elimination if work <= _MOST_WORK else SchurForm)(jumps, exits)


class Elimination:
    """Sparse elimination after Grassmann, Taksar and Heyman (1985).

    Each pivot is a sum of rates and never a difference. So stiff chains and tiny entries of the
    solution keep their relative accuracy, and repeated rates need no care.
    """

    def __init__(self, jumps: Floats, exits: Floats) -> None:
        self._rows = [{int(j): float(row[j]) for j in np.flatnonzero(row)} for row in jumps]
        self._exits = exits
        self._slowest_state = float((jumps.sum(axis=1) + exits).min())

    def solver(self, z: Complexes) -> Solve:
        lower, upper, pivots = self._factors(z)

        def solve(b: Complexes) -> Complexes:
            x = np.array(np.broadcast_to(b, (*b.shape[:2], z.size)), dtype=complex)
            for target, source, factor in lower:
                x[target] += factor * x[source]
            for k in reversed(range(len(x))):
                for j, rate in upper[k].items():
                    x[k] += rate * x[j]
                x[k] /= pivots[k]
            return x

        return solve

    def decay_rate(self) -> float:
        """Minus T's largest eigenvalue: the least u at which a pivot of -u - T reaches 0."""
        low, high = 0.0, self._slowest_state
        trials = np.array([high * (1 - 4 * EPS)])  # which settles a chain without cycles
        while high - low > 8 * EPS * high:
            with np.errstate(all="ignore"):
                below = (np.real(self._factors(-trials.astype(complex))[2]) > 0).all(axis=0)
            low = float(trials.max(where=below, initial=low))
            high = float(trials.min(where=~below, initial=high))
            trials = np.linspace(low, high, _SECTIONS)[1:-1]
        return high if high == self._slowest_state else low

    def _factors(
        self, z: Complexes
    ) -> tuple[list[tuple[int, int, Complexes]], list[dict[int, Any]], list[Complexes]]:
        rows: list[dict[int, Any]] = [row.copy() for row in self._rows]
        leaks = z + self._exits[:, None]
        lower, pivots = [], []
        for k, row in enumerate(rows):
            pivots.append(leaks[k] + sum(row.values()))
            for i in (i for i in range(k + 1, len(rows)) if k in rows[i]):
                factor = rows[i].pop(k) / pivots[k]
                lower.append((i, k, factor))
                leaks[i] += factor * leaks[k]
                for j in row.keys() - {i}:
                    rows[i][j] = rows[i].get(j, 0.0) + factor * row[j]
        return lower, rows, pivots


class SchurForm:
    """For large, full matrices: one unitary reduction, then a triangular solve at each point."""

    def __init__(self, jumps: Floats, exits: Floats) -> None:
        from scipy.linalg import schur

        self._jumps, self._exits = jumps, exits
        generator = jumps - np.diag(jumps.sum(axis=1) + exits)
        self._triangle, self._basis = schur(generator.astype(complex), output="complex")[:2]

    def solver(self, z: Complexes) -> Solve:
        def solve(b: Complexes) -> Complexes:
            x = self._solve(z, b)
            # One refinement. Its residual is written in differences, which a stiff chain needs.
            flows = [np.tensordot(row, x - own, 1) for row, own in zip(self._jumps, x, strict=True)]
            return x + self._solve(z, b - (z + self._exits[:, None, None]) * x + flows)

        return solve

    def decay_rate(self) -> float:
        """Minus T's largest eigenvalue, by Noda's inverse iteration, which rises to it."""
        slowest_state = float((self._jumps.sum(axis=1) + self._exits).min())
        if np.diag(self._triangle).real.max() <= -slowest_state:  # as in a chain without cycles
            return slowest_state
        rate, vector = 0.0, np.ones((self._exits.size, 1, 1), dtype=complex)
        for _ in range(_MOST_ITERATIONS):
            shift = rate * (1 - _CLEARANCE)
            image = self.solver(np.array([-shift], dtype=complex))(vector)
            step = float((vector / image).real.min(where=vector.real > EPS**0.5, initial=np.inf))
            previous, rate, vector = rate, shift + step, image / image.real.max()
            if rate - previous < 4 * EPS * rate:
                break
        return rate

    def _solve(self, z: Complexes, b: Complexes) -> Complexes:
        x = np.tensordot(self._basis.conj().T, b, 1) * np.ones(z.size)
        for k, row in reversed(list(enumerate(self._triangle))):
            x[k] = (x[k] + np.tensordot(row[k + 1 :], x[k + 1 :], 1)) / (z - row[k])
        return np.tensordot(self._basis, x, 1)
