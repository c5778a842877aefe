"""The trapezoid rule on one vertical line, tabulated once for a whole band of times."""

import math
from collections.abc import Iterator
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
    """Tables with one entry for each node, relative to the node on the real axis."""

    log_scale: Floats  # of that node's term, as the coefficients of (t, 1)
    latest: float
    logs: Floats  # the same coefficients for each term's log modulus, and then for its phase
    windows: Floats  # columns: the weights, and two filters that measure what the taper misses
    roundings: Floats  # columns: each weight times its rounding error, as coefficients of (t, 1)

    def sums(self, times: Floats) -> Floats:
        """For rows (t, 1): the sums with the three windows, and with the two roundings."""
        nodes = len(self.windows)
        rows = max(_TERMS_AT_ONCE // nodes, 1)
        sums = np.empty((len(times), 5))
        for start in range(0, len(times), rows):
            block = slice(start, start + rows)
            moduli, terms = times[block] @ self.logs
            np.exp(moduli, out=moduli)
            np.cos(terms, out=terms)
            terms *= moduli
            sums[block, :3] = terms @ self.windows
            sums[block, 3:] = moduli @ self.roundings
        return sums


def build_lines(
    integrand: Integrand, grade: Grade, bands: Integers, stretch: int
) -> Iterator[Line | None]:
    """Each band's line, `stretch` times its usual length; None if that takes too many nodes."""
    placement = place(integrand, grade, bands)
    resonant, alive = reach(integrand, placement)
    per_time = 1 / (placement.earliest * placement.step)
    flat = np.maximum(resonant - _TAPER_LEAD * per_time, _FLAT_LENGTH * per_time)
    taper = np.maximum(_TAPER_LENGTH * per_time, _SHORTEST_TAPER)
    dies = alive < flat + taper
    flat, taper = np.where(dies, alive, flat), np.where(dies, _SHORTEST_TAPER, taper)
    flat, taper = np.ceil(stretch * flat), np.ceil(stretch * taper)
    counts = np.where(flat + taper <= MOST_NODES, flat + taper, 0).astype(np.intp)

    # One call to the law serves as many lines as fit in memory.
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // MOST_NODES)) + 1
    for group in map(slice, [0, *cuts], [*cuts, None]):
        some = Placement(*(part[group] for part in placement))
        yield from _tabulate(integrand, some, counts[group], taper[group])


def _tabulate(
    integrand: Integrand, placement: Placement, counts: Integers, tapers: Floats
) -> Iterator[Line | None]:
    ends = np.cumsum(counts)
    starts = ends - counts
    owner = np.repeat(np.arange(counts.size), counts)
    origin, step = starts[owner], placement.step[owner]
    z = placement.abscissa[owner] + 1j * (step * (np.arange(owner.size) - origin))
    sample = Sample(integrand, z, step)

    logs = np.empty((2, 2, z.size))
    logs[0, 0] = sample.exponent.real - sample.exponent.real[origin]
    logs[0, 1] = sample.log_modulus - sample.log_modulus[origin]
    logs[1] = sample.exponent.imag, sample.phase()
    roundings = np.column_stack(sample.errors())
    roundings[:, 1] += EPS * np.abs(sample.log_modulus[origin])
    # The kernel is in units of the step; this leaves a factor (latest / t)^(power - 1).
    log_factors = (1 - integrand.power) * np.log(placement.step * placement.latest)

    for band, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        if start == end:
            yield None
            continue
        windows = _windows(end - start, int(tapers[band]))
        yield Line(
            np.array([sample.exponent[start].real, sample.log_modulus[start] + log_factors[band]]),
            placement.latest[band],
            logs[:, :, start:end],
            windows,
            windows[:, :1] * roundings[start:end],
        )


def _windows(nodes: int, taper: int) -> Floats:
    windows = np.zeros((nodes, 3))
    windows[:, 0] = 1 / math.pi
    windows[0, 0] /= 2
    x = np.arange(1 - taper, taper, 2) / taper
    slope = np.exp(_SHARPNESS * (np.sqrt(1 - x * x) - 1))
    falling = np.cumsum(slope[::-1])[::-1]
    windows[-taper:, 0] *= falling / falling[0]
    # The slope and its quadrature pass just what the taper fails to damp. That is assumed to go on
    # for as long again as the line.
    windows[-taper:, 1] = slope * (nodes / taper / math.pi)
    windows[-taper:, 2] = windows[-taper:, 1] * x * math.sqrt(_SHARPNESS)
    return windows
