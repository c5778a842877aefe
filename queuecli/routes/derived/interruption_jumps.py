"""The largest atoms of the time lost to interruptions, taken out before its transform is inverted.

By the ballot theorem, a service of length x is interrupted for a time v with x / (x + v) times the
chance that work v arrives within x + v. Any part of these atoms may be taken out, so the list can
be pruned freely: what it misses stays in the transform, and shows in the inversion's error.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import expm1, logsumexp

from queuecli.laws.point_masses import PointMasses
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import Curves
from queuecli.routes.derived.inverted import MOST_EXACT_ATOMS, Inverter
from queuecli.routes.derived.transforms import ROUNDING, Transformed, Transformer
from queuecli.routes.queue import Queue

_MOST_NODES = 1280  # each takes a term for every jump
_MOST_JUMPS = 3000
_SUMS_FORMED = 100_000  # for each number of arrivals
_MOST_ARRIVALS = 100
_FAINTEST = 1e-9
_SAME = 1e-14  # the relative gap between two roundings of one sum


class Jumps(NamedTuple):
    """Atoms in mean service times, and the sum of their masses times 1 - exp(-s place)."""

    atoms: PointMasses
    complement: Callable[[Complexes], tuple[Complexes, Floats]]  # with its absolute error


def without_jumps(inverter: Inverter, chance: float, transform: Transformer) -> Curves:
    """For a discrete law, given an interruption, which has the probability `chance`."""
    queue = inverter.queue
    listed = queue.law.atoms()[0].size <= MOST_EXACT_ATOMS
    (places, masses), complement = (_largest_jumps if listed else _single_arrivals)(queue, chance)
    below = np.append(0.0, np.cumsum(masses))
    above = np.append(np.cumsum(masses[::-1])[::-1], 0.0)
    rounding = EPS * (_MOST_ARRIVALS + math.sqrt(masses.size))

    def remainder(s: Complexes) -> Transformed:
        whole, (taken, error) = transform(s), complement(s)
        return Transformed(
            whole.value - (above[0] - taken),
            whole.complement - taken,
            whole.value_error + error + rounding,
            whole.complement_error + error,
        )

    rest = replace(inverter, services=2, most_nodes=_MOST_NODES).anywhere(remainder)

    def curves(quantity: Quantity, t: Floats) -> Values:
        passed = np.searchsorted(places, t / queue.law.mean * (1 + _SAME), side="right")
        steps = (above if quantity is Quantity.CCDF else below)[passed]
        return rest(quantity, t).plus(Values.from_relative(steps, rounding, ""))

    return curves


def _single_arrivals(queue: Queue, chance: float) -> Jumps:
    """Of a large sample: one interruption, itself undisturbed.

    The sample's transform is a stand-in's. Taking this term out of it removes the stand-in's own
    jumps, and the sample's take their place.
    """
    law, (values, masses) = queue.law, _working_atoms(queue)
    rate = queue.load * masses.sum()
    at_rate = law.transform(np.array([rate], dtype=complex))
    weight = -queue.load * at_rate.slope[0].real / chance

    def complement(s: Complexes) -> tuple[Complexes, Floats]:
        moved = law.transform(s + rate).complement
        return weight * (moved - at_rate.complement), 2 * ROUNDING * weight * np.abs(moved)

    return Jumps(PointMasses(values, weight * masses * np.exp(-rate * values)), complement)


def _working_atoms(queue: Queue) -> PointMasses:
    values, masses = queue.law.atoms()
    return PointMasses(values[values > 0] / queue.law.mean, masses[values > 0])


def _largest_jumps(queue: Queue, chance: float) -> Jumps:
    values, masses = _working_atoms(queue)
    rate = queue.load * masses.sum()
    faded = masses * np.exp(-rate * values)
    sums, found = PointMasses(np.zeros(1), np.ones(1)), []
    for arrivals in range(1, _MOST_ARRIVALS + 1):
        sums = _heaviest(sums, _SUMS_FORMED // values.size)
        sums = _merged(np.add.outer(sums.values, values), np.outer(sums.masses, faded))
        sums = _heaviest(sums, _MOST_JUMPS)
        spans = (arrivals - 1) * np.log(np.add.outer(sums.values, values))
        logs = np.log(sums.masses) + logsumexp(spans, b=values * faded, axis=1)
        jumps = np.exp(logs + arrivals * math.log(queue.load) - math.lgamma(arrivals + 1)) / chance
        found.append((sums.values, jumps))
        if jumps.max() < _FAINTEST:
            break
    atoms = _heaviest(_merged(*map(np.concatenate, zip(*found, strict=True))), _MOST_JUMPS)

    def complement(s: Complexes) -> tuple[Complexes, Floats]:
        sums = np.array([-expm1(-point * atoms.values) @ atoms.masses for point in s])
        return sums, EPS * _MOST_ARRIVALS * np.abs(sums)

    return Jumps(atoms, complement)


def _merged(places: Floats, masses: Floats) -> PointMasses:
    order = np.argsort(places, axis=None)
    places, masses = places.ravel()[order], masses.ravel()[order]
    starts = np.flatnonzero(np.diff(places, prepend=0.0) > _SAME * places)
    return PointMasses(places[starts], np.add.reduceat(masses, starts))


def _heaviest(atoms: PointMasses, count: int) -> PointMasses:
    kept = np.sort(np.argsort(atoms.masses)[-count:])
    return PointMasses(atoms.values[kept], atoms.masses[kept])
