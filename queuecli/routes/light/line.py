"""The trapezoid rule on one vertical line, tabulated once for a whole band of times."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.routes.light.integrand import Integrand, Sample
from queuecli.routes.light.placement import Grade, Placement, place
from queuecli.routes.light.revivals import MOST_NODES, reach

# The taper's slope is exp(sharpness (sqrt(1 - x^2) - 1)), as in Barnett, Magland and af Klinteberg
# (2019). It damps every frequency above 2 sharpness / length to exp(-sharpness). Euler summation
# does that only near one frequency, and so cannot serve a band.
_SHARPNESS = 38.0
_TAPER_LENGTH = 84.0  # over t
_FLAT_LENGTH = 28.0  # over t
_TAPER_LEAD = 6.0  # over t: this much of a taper is still flat
_SHORTEST_TAPER = 4  # nodes; it ends a line whose terms have died out
_TERMS_AT_ONCE = 2**14  # few enough to stay in the processor's cache


class Line(NamedTuple):
    """Tables with one entry for each node, relative to the node on the real axis.

    What depends on time is held as coefficients of (t, 1).
    """

    scale: Floats  # the log of that first term, in two coefficients, and the band's latest time
    logs: Floats  # of each term: its log modulus, and half its phase
    windows: Floats  # columns: the weight, and two filters that measure what the taper misses
    roundings: Floats  # the weight times the term's rounding error

    def fill(self, table: Floats, times: Floats) -> None:
        """For each (t, 1), a row of the sums with the windows and roundings, and the scale."""
        rows = max(_TERMS_AT_ONCE // len(self.windows), 1)
        for start in range(0, len(times), rows):
            block = slice(start, start + rows)
            logs = times[block] @ self.logs
            moduli, terms = np.exp(logs[0]), np.tan(logs[1])
            # The cosine from the tangent of half the angle, which NumPy finds far faster.
            terms *= terms
            terms += 1
            np.divide(moduli + moduli, terms, out=terms)
            terms -= moduli
            table[block, :3] = terms @ self.windows
            table[block, 3:5] = moduli @ self.roundings
        table[:, 5:] = self.scale


def build_lines(
    integrand: Integrand, grade: Grade, bands: Integers, stretch: int
) -> Iterator[Line | None]:
    """Each band's line, `stretch` times its usual length; None if that takes too many nodes."""
    placement = place(integrand, grade, bands)
    counts, tapers = _lengths(integrand, placement, stretch)
    # One call to the law serves as many lines as fit in memory.
    batches = counts.cumsum() // MOST_NODES
    cuts = (np.nonzero(batches[1:] != batches[:-1])[0] + 1).tolist()
    for batch in map(slice, [0, *cuts], [*cuts, None]):
        some = Placement(*(part[batch] for part in placement))
        yield from _tabulate(integrand, some, counts[batch], tapers[batch].tolist())


def _lengths(integrand: Integrand, placement: Placement, stretch: int) -> tuple[Integers, Integers]:
    """The nodes of each line, 0 if they are too many, and those of its taper."""
    resonant, alive = reach(integrand, placement)
    per_time = 1 / (placement.earliest * placement.step)
    flat = np.maximum(resonant - _TAPER_LEAD * per_time, _FLAT_LENGTH * per_time)
    taper = np.maximum(_TAPER_LENGTH * per_time, _SHORTEST_TAPER)
    dies = alive < flat + taper
    taper = np.ceil(stretch * np.where(dies, _SHORTEST_TAPER, taper))
    count = np.ceil(stretch * np.where(dies, alive, flat)) + taper
    fits = (count <= MOST_NODES) & (per_time > 0)
    return np.where(fits, count, 0).astype(np.intp), np.where(fits, taper, 0).astype(np.intp)


def _tabulate(
    integrand: Integrand, placement: Placement, counts: Integers, tapers: list[int]
) -> list[Line | None]:
    ends = counts.cumsum()
    if not ends[-1]:
        return [None] * counts.size
    starts = np.minimum(ends - counts, ends[-1] - 1)
    origin, step = starts.repeat(counts), placement.step.repeat(counts)
    z = np.empty(ends[-1], dtype=complex)
    z.real, z.imag = placement.abscissa.repeat(counts), step * (np.arange(z.size) - origin)
    sample = Sample(integrand, z, step)

    exponents, log_moduli = sample.exponent.real[starts], sample.log_modulus[starts]
    logs = np.empty((2, 2, z.size))
    logs[0, 0] = sample.exponent.real - exponents.repeat(counts)
    logs[0, 1] = sample.log_modulus - log_moduli.repeat(counts)
    logs[1, 0], logs[1, 1] = sample.exponent.imag / 2, sample.phase() / 2
    windows = np.concatenate(list(map(_windows, counts.tolist(), tapers)), axis=1)
    roundings = np.array(sample.errors())
    roundings[1] += EPS * np.abs(log_moduli).repeat(counts)
    roundings *= windows[0]
    # The kernel is in units of the step; this leaves a factor (latest / t)^(power - 1).
    log_moduli -= (integrand.power - 1) * np.log(placement.step * placement.latest)
    scales = np.array([exponents, log_moduli, placement.latest]).T

    spans = map(slice, starts.tolist(), ends.tolist())
    return [
        Line(scale, logs[:, :, span], windows[:, span].T, roundings[:, span].T) if taper else None
        for scale, span, taper in zip(scales, spans, tapers, strict=True)
    ]


@lru_cache(maxsize=16)
def _windows(count: int, taper: int) -> Floats:
    """Rows of one line's weights and of its two filters. Lines of one length are common."""
    windows = np.zeros((3, count))
    if count:
        windows[0], windows[0, 0] = 1.0, 0.5
        windows[:, -taper:] = _taper(taper)
        # What the taper fails to damp is assumed to go on for as long again as the line.
        windows[1:, -taper:] *= count / taper
    return windows / math.pi


def _taper(nodes: int) -> Floats:
    """The falling weights. Their slope and its quadrature pass just what they fail to damp."""
    x = np.arange(1 - nodes, nodes, 2) / nodes
    slope = np.exp(_SHARPNESS * (np.sqrt(1 - x * x) - 1))
    falling = slope[::-1].cumsum()[::-1]
    return np.array([falling / falling[0], slope, slope * x * math.sqrt(_SHARPNESS)])
