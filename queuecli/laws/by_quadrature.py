"""The parts shared by laws whose transform is an integral with no closed form."""

from collections.abc import Callable

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats, Integers
from queuecli.numerics.complex_functions import exp
from queuecli.numerics.series import MomentSeries

# Arrays of points by nodes stay in the processor's cache at this many points.
_POINTS_AT_ONCE = 128
# Nodes with |z x| below this enter through their moments, of which this many reach rounding.
_SERIES_RADIUS, _MOMENTS = 2.0, 23
# Points whose sizes are within this factor share those moments.
_BAND = 8.0


def in_groups(
    z: Complexes,
    group_of: Callable[[Complexes], Integers],
    evaluate: Callable[[Complexes, int], Transform],
) -> Transform:
    """A transform from its values in the upper half-plane, worked out one group at a time."""
    below = np.signbit(z.imag)
    upper = np.where(below, z.conj(), z)
    forms = np.full((len(Transform._fields), z.size), np.nan, dtype=complex)
    forms[:, z == 0] = np.array([1.0, 0.0, 0.0, -1.0, 0.0])[:, None]
    regular = np.flatnonzero(np.isfinite(z) & (z != 0))
    with np.errstate(all="ignore"):
        groups = group_of(upper[regular])
        for group in np.unique(groups):
            members = regular[groups == group]
            for start in range(0, members.size, _POINTS_AT_ONCE):
                part = members[start : start + _POINTS_AT_ONCE]
                forms[:, part] = evaluate(upper[part], int(group))
    return Transform(*np.where(below, forms.conj(), forms))


def from_value(z: Complexes, value: Complexes, slope: Complexes) -> Transform:
    """The other forms by subtraction, for points far enough from 0."""
    return Transform(value, 1 - value, value - 1 + z, slope, 1 + slope)


def near_zero(z: Complexes, x: Complexes, weights: Complexes) -> Transform:
    """The transform from a quadrature rule for the law, for points where g is not small.

    The nodes `x` may lie on any path from 0 along which the sums converge.
    """
    sizes, means = np.abs(x), weights * x
    forms = np.empty((4, z.size), dtype=complex)
    waiting = np.arange(z.size)
    while waiting.size:
        radii = np.abs(z[waiting])
        reach = radii.max()
        close = radii >= reach / _BAND
        small = sizes * reach < _SERIES_RADIUS
        if small.size and small.all():  # then one series serves all the points left
            close[:], reach = True, 1 / sizes.max()
        band, waiting = waiting[close], waiting[~close]
        powers = np.vander(reach * x[small], _MOMENTS + 2, increasing=True)
        series = MomentSeries(weights[small] @ powers[:, 2:], scale=1 / reach)
        points, mean = z[band], means[small].sum()
        remainder, remainder_slope = series.remainder(points), series.remainder_slope(points)
        exponent = -np.outer(points, x[~small])
        decay = exp(exponent)
        change = decay - 1
        forms[:, band] = (
            points * mean - remainder - change @ weights[~small],
            remainder + (change - exponent) @ weights[~small],
            remainder_slope - mean - decay @ means[~small],
            remainder_slope - change @ means[~small],
        )
    return Transform(1 - forms[0], *forms)


def squeezed_line(start: float, stop: float, step: float, depth: float) -> tuple[Floats, Floats]:
    """Trapezoid nodes and weights from `start` - `depth` to `stop`, even down to about `start`.

    Below that they spread out exponentially, which suits an integrand that only decays there.
    """
    grid = stop - step * np.arange((stop - start + np.log(max(depth, 1.0))) / step + 1)[::-1]
    squeeze = np.exp(start - grid)
    return grid - squeeze, step * (1 + squeeze)
