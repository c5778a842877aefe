"""Where a Markov chain with one absorbing state is at any time, to relative accuracy.

A library's matrix exponential is accurate only relative to its largest entry. Here every sum has
positive terms: uniformisation covers one short step, and squaring reaches the longer times.
Probabilities are kept as logarithms, so the far tail does not underflow.
"""

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Floats

# A step holds one jump on average, so this many more than a path needs is never likely.
_SPARE_JUMPS = 20
_NEAR_UNDERFLOW = 1e-280
_ENTRIES_AT_ONCE = 2**12


class AbsorbingChain:
    """`jumps` are the rates between the transient states; the absorbing state comes last."""

    def __init__(self, initial: Floats, jumps: Floats, exits: Floats) -> None:
        rates = np.pad(np.column_stack([jumps, exits]), ((0, 1), (0, 0)))
        totals = rates.sum(axis=1)
        self._rate = float(totals.max())
        one_jump = (rates + np.diag(self._rate - totals)) / self._rate
        self._counts = np.arange(exits.size + _SPARE_JUMPS)

        power, step, visits = np.eye(totals.size), np.zeros_like(rates), []
        for chance in self._poisson(np.ones(1))[0]:
            visits.append(initial @ power)
            step += chance * power
            power = power @ one_jump
        self._after_jumps = np.array(visits)
        with np.errstate(divide="ignore"):
            self._doublings = [_normalised(np.log(step))]

    def log_states(self, t: Floats) -> Floats:
        """A row of log probabilities for each time of a flat array."""
        with np.errstate(all="ignore"):
            fraction, steps = np.modf(np.minimum(t * self._rate, np.finfo(float).max))
            states: Floats = np.log(self._poisson(fraction) @ self._after_jumps)
            level = 0
            while steps.any():
                if level == len(self._doublings):
                    last = self._doublings[-1]
                    self._doublings.append(_normalised(_log_product(last, last)))
                steps, odd = np.divmod(steps, 2)
                if odd.any():
                    states[odd > 0] = _log_product(states[odd > 0], self._doublings[level])
                level += 1
        return states

    def _poisson(self, means: Floats) -> Floats:
        logs = special.xlogy(self._counts, means[:, None]) - special.gammaln(self._counts + 1)
        chances: Floats = np.exp(logs - means[:, None])
        return chances


def _normalised(logs: Floats) -> Floats:
    """Rows that sum to 1 again. Without this, each squaring would double a stiff chain's error."""
    rows: Floats = logs - np.logaddexp.reduce(logs, axis=1, keepdims=True)
    return rows


def _log_product(left: Floats, right: Floats) -> Floats:
    """The matrix product in logarithms. The absorbing state, which soon dwarfs all, goes apart."""
    absorbed = np.logaddexp.reduce(left + right[:, -1], axis=1)
    left, right = left[:, :-1], right[:-1, :-1]
    inner = np.nan_to_num(right.max(axis=1))
    outer = np.nan_to_num((left + inner).max(axis=1, keepdims=True))
    scaled = np.exp(left + inner - outer) @ np.exp(right - inner[:, None])
    logs = np.log(scaled) + outer

    possible = np.isfinite(left).astype(float) @ np.isfinite(right) > 0
    rows, columns = np.nonzero(possible & (scaled < _NEAR_UNDERFLOW))
    for start in range(0, rows.size, _ENTRIES_AT_ONCE):
        i, j = rows[start : start + _ENTRIES_AT_ONCE], columns[start : start + _ENTRIES_AT_ONCE]
        logs[i, j] = special.logsumexp(left[i] + right.T[j], axis=1)
    return np.column_stack([logs, absorbed])
