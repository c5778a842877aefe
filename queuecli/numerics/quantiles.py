"""Quantiles of a nonnegative variable, from its cdf and ccdf.

A call to either costs much the same for one point as for a dozen, so every level is sought at
once, with several trials a round: a smooth tail takes four calls. SciPy's root finders take one
trial a call, and know nothing of a function's error or of its jumps.

The search runs on the height log(-log P(X > t)), which is nearly linear in log t at both ends of
most laws, and keeps the digits of a small cdf as it does those of a small ccdf.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Flags, Floats, Integers
from queuecli.numerics.values import Values

Probability = Callable[[Floats], Values]
Heights = Callable[[Floats], tuple[Floats, Floats]]  # the heights at some times, and their errors

_SMALL_LEVEL = 0.01  # below this, one minus the ccdf would lose digits that the cdf has
_FIRST_GRID = np.arange(-3, 10)  # in steps of `ratio` about the variable's typical size
_SHORTEST, _LONGEST = SMALLEST_NORMAL, 1e300
_SECTIONS = np.arange(1, 16) / 16  # the trials where interpolation has failed, as it does at a jump
_FINEST = 4 * EPS
_ROUNDS = 60
_LEVELS_AT_ONCE = 4096


def find_quantiles(
    cdf: Probability,
    ccdf: Probability,
    below: Floats,
    above: Floats,
    scale: float,
    ratio: float = 2.0,
) -> Values:
    """The least t with cdf(t) >= below, that is with ccdf(t) <= above = 1 - below.

    `scale` is a typical size of the variable, which is taken to have no upper end. A variable
    that keeps close to that size is found sooner with a `ratio` near 1.
    """
    found = Values.exact(np.where(above == 0, np.inf, 0.0))
    targets = np.log(np.where(below < 0.5, -np.log1p(-below), -np.log(above)))
    small = below < _SMALL_LEVEL
    for side, function, heights in ((small, cdf, _cdf_heights), (~small, ccdf, _ccdf_heights)):
        wanted = np.flatnonzero(side & np.isfinite(targets))
        if wanted.size:
            times = _search(function, heights, targets[wanted], scale, ratio)
            found = found.replaced(wanted, times)
    return found


def _ccdf_heights(tail: Values) -> tuple[Floats, Floats]:
    hazard = np.maximum(-tail.log_value, 0.0)
    return np.log(hazard), _height_error(tail, 1 / hazard)


def _cdf_heights(head: Values) -> tuple[Floats, Floats]:
    p = np.minimum(head.value, 1.0)
    hazard = -np.log1p(-p)
    tiny = p < EPS
    slope = np.where(tiny, 1.0, p / ((1 - p) * hazard))
    return np.where(tiny, head.log_value, np.log(hazard)), _height_error(head, slope)


def _height_error(probability: Values, slope: Floats) -> Floats:
    """An infinite height is a probability of 0 or 1, too far from any level to be in doubt."""
    error = np.where(np.isfinite(slope), probability.relative_error * slope, 0.0)
    return np.where(probability.relative_error < 1, error, np.inf)


def _search(
    function: Probability,
    to_heights: Callable[[Values], tuple[Floats, Floats]],
    targets: Floats,
    scale: float,
    ratio: float,
) -> Values:
    def heights(t: Floats) -> tuple[Floats, Floats]:
        values = function(t)
        routes.append(str(values.route[-1]))
        return to_heights(values)

    routes: list[str] = []
    grid = _covering_grid(heights, targets, scale, ratio)
    parts = [
        _refine(heights, grid, targets[i : i + _LEVELS_AT_ONCE])
        for i in range(0, targets.size, _LEVELS_AT_ONCE)
    ]
    times, errors = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Values.from_relative(times, errors, routes[-1])


def _covering_grid(heights: Heights, targets: Floats, scale: float, ratio: float) -> Floats:
    """Rows of times, heights and their errors, from t = 0 until every target is enclosed."""

    def measured(t: Floats) -> Floats:
        return np.array([t, *heights(t)])

    grid = measured(np.append(0.0, np.clip(scale * ratio**_FIRST_GRID, _SHORTEST, _LONGEST)))
    lowest = targets[targets > grid[1, 0] + _tie(grid[:, 0])].min(initial=np.inf)
    steps = np.arange(2.0, 14.0, 2.0)
    while True:
        too_short = grid[1].max() < targets.max() and grid[0, -1] < _LONGEST
        too_long = grid[1, 1] >= lowest and grid[0, 1] > _SHORTEST
        if not (too_short or too_long):
            return grid
        more = grid[0, -1] * ratio**steps if too_short else grid[0, 1] / ratio**steps
        grid = np.append(grid, measured(np.unique(np.clip(more, _SHORTEST, _LONGEST))), axis=1)
        grid = grid[:, np.argsort(grid[0])]
        steps *= 2


def _tie(origin: Floats) -> float:
    """A level that differs from the atom at 0 by no more than rounding belongs to the atom."""
    return float(min(origin[2], 16 * EPS) + 4 * EPS)


@dataclass
class _Brackets:
    """For each target, the two trials on either side of it, as times, heights and errors."""

    targets: Floats
    trials: Floats  # 3 x targets x 4
    # The nearest trials that lie clear of the target by more than their errors. They give the
    # slope that turns an error in height into one in time.
    clear_below: Floats
    clear_above: Floats

    @staticmethod
    def on_grid(grid: Floats, targets: Floats) -> "_Brackets":
        unknown = np.full((2, targets.size), np.nan)
        brackets = _Brackets(targets, np.empty((3, targets.size, 4)), unknown, unknown.copy())
        trials = np.broadcast_to(grid[:, None], (3, targets.size, grid.shape[1]))
        brackets.narrow(np.arange(targets.size), trials)
        return brackets

    def narrow(self, rows: Integers, trials: Floats) -> None:
        """Keep the best of the trials, which are in order of time."""
        each, last = np.arange(rows.size), trials.shape[2] - 1
        gap = trials[1] - self.targets[rows, None]
        crossing = np.argmax(gap >= 0, axis=1)
        self.trials[:, rows] = trials[
            :, each[:, None], np.clip(crossing[:, None] + np.arange(-2, 2), 0, last)
        ]
        below = (gap < -2 * trials[2]) & (np.arange(last + 1) < crossing[:, None])
        above = gap > 2 * trials[2]
        for nearest, clear, column in (
            (self.clear_below, below, last - np.argmax(below[:, ::-1], axis=1)),
            (self.clear_above, above, np.argmax(above, axis=1)),
        ):
            nearest[:, rows] = np.where(
                clear[each, column], trials[:2, each, column], nearest[:, rows]
            )

    @property
    def width(self) -> Floats:
        """In log t, as are all the lengths here."""
        width: Floats = np.log(self.trials[0, :, 2] / self.trials[0, :, 1])
        return width

    @property
    def blur(self) -> Floats:
        """How far the error of the heights can move the crossing."""
        span = np.log(self.clear_above[0] / self.clear_below[0])
        error = self.trials[2, :, 1:3].max(axis=1) + EPS * np.abs(self.targets)
        rise = self.clear_above[1] - self.clear_below[1]
        blur: Floats = span * np.minimum(2 * error / rise, 1.0)
        return np.where(np.isnan(blur), np.inf, blur)

    def guess(self) -> tuple[Floats, Floats]:
        """The crossing beyond the lower trial, by inverse interpolation, and its uncertainty."""
        x = np.log(self.trials[0] / self.trials[0, :, 1:2]).T
        y = self.trials[1].T - self.targets
        lines = (x[:-1] * y[1:] - x[1:] * y[:-1]) / (y[1:] - y[:-1])
        parabolas = (lines[:-1] * y[2:] - lines[1:] * y[:-2]) / (y[2:] - y[:-2])
        cubic = (parabolas[0] * y[3] - parabolas[1] * y[0]) / (y[3] - y[0])
        inside = (cubic > 0) & (cubic < x[2])
        doubt = np.abs(parabolas - cubic).min(axis=0)
        return np.where(inside, cubic, lines[1]), np.where(inside, doubt, x[2] / 16)


def _refine(heights: Heights, grid: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The times at which the heights reach the targets, and their relative errors."""
    at_zero = targets <= grid[1, 0] + _tie(grid[:, 0])
    too_short = ~at_zero & (targets <= grid[1, 1])
    too_long = targets > grid[1].max()
    furthest = grid[0, 1 + np.argmax(grid[1, 1:])]
    times = np.where(at_zero, 0.0, np.where(too_short, _SHORTEST, furthest))
    errors = np.where(too_short, 1.0, np.inf)
    enclosed = ~(at_zero | too_short | too_long)
    if enclosed.any():
        brackets = _Brackets.on_grid(grid[:, 1:], targets[enclosed])
        _close(brackets, heights)
        times[enclosed], errors[enclosed] = _crossings(brackets)
    return times, errors


def _close(brackets: _Brackets, heights: Heights) -> None:
    smooth = np.ones(brackets.targets.size, dtype=bool)
    for _ in range(_ROUNDS):
        width = brackets.width
        resolution = np.clip(brackets.blur / 2, _FINEST, 1e-4)
        rows = np.flatnonzero(width > resolution)
        if not rows.size:
            return
        t = _next_trials(brackets, smooth, resolution)[rows]
        trials = np.array([t, t, t])
        tried = ~np.isnan(t)
        trials[1:, tried] = heights(t[tried])
        trials = np.append(brackets.trials[:, rows], trials, axis=2)
        order = np.argsort(trials[0], axis=1)
        brackets.narrow(rows, trials[:, np.arange(rows.size)[:, None], order])
        smooth = brackets.width < width / 4


def _next_trials(brackets: _Brackets, smooth: Flags, resolution: Floats) -> Floats:
    """Three times around each guess, or even sections of the bracket; NaN pads the rows."""
    guess, doubt = brackets.guess()
    smooth = smooth & np.isfinite(guess)
    width = brackets.width[:, None]
    offsets = np.where(smooth[:, None], np.nan, width * _SECTIONS)
    reach = np.maximum(2 * doubt, resolution / 2)
    offsets[smooth, :3] = (guess[:, None] + reach[:, None] * np.array([-1, 0, 1]))[smooth]
    offsets = np.clip(offsets, np.minimum(_FINEST / 4, width / 2), width - _FINEST / 4)
    trials: Floats = brackets.trials[0, :, 1:2] * np.exp(offsets)
    return trials


def _crossings(brackets: _Brackets) -> tuple[Floats, Floats]:
    (lower, upper), (low, high) = brackets.trials[:2, :, 1:3].transpose(0, 2, 1)
    share = np.nan_to_num((brackets.targets - low) / (high - low), nan=1.0)
    times = lower + share * (upper - lower)
    # An atom is found to a few roundings; it is at a short decimal if it is that close to one.
    for i in np.flatnonzero((brackets.width <= _FINEST) & (high - low > 1e-12)):
        short = float(f"{upper[i]:.13g}")
        times[i] = short if abs(short / upper[i] - 1) < 16 * EPS else upper[i]
    return times, brackets.width + brackets.blur + 16 * EPS
