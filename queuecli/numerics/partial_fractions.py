"""The time to absorption of a chain without cycles, as a mixture of exponential times."""

from collections import defaultdict
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

import numpy as np

from queuecli.numerics.arrays import Floats

Terms = dict[Fraction, Fraction]  # a ccdf, as the weight of exp(-rate x) by rate


def positive_partial_fractions(
    initial: Floats, jumps: Floats, exits: Floats
) -> tuple[Floats, Floats] | None:
    """The weights and the ascending rates; None unless there are such, with every weight above 0.

    The arithmetic is exact, since close rates make the weights cancel.
    """
    targets = {state: np.flatnonzero(row).tolist() for state, row in enumerate(jumps)}
    try:
        order = list(TopologicalSorter(targets).static_order())
    except CycleError:
        return None
    tails: dict[int, Terms] = {}
    for state in order:
        own = sum(map(Fraction, jumps[state]), start=Fraction(exits[state]))
        onward = _weighted_sum([(jumps[state, target], tails[target]) for target in targets[state]])
        if own in onward:  # a repeated rate brings a power of x
            return None
        tails[state] = {rate: weight / (own - rate) for rate, weight in onward.items()}
        tails[state][own] = Fraction(1) - sum(tails[state].values())
    terms = _weighted_sum([(chance, tails[state]) for state, chance in enumerate(initial)])
    if min(terms.values()) < 0:
        return None
    rates, places = np.unique([float(rate) for rate in terms], return_inverse=True)
    return np.bincount(places, [float(weight) for weight in terms.values()]).astype(float), rates


def _weighted_sum(parts: list[tuple[float, Terms]]) -> Terms:
    total: Terms = defaultdict(Fraction)
    for factor, terms in parts:
        for rate, weight in terms.items():
            total[rate] += Fraction(factor) * weight
    return {rate: weight for rate, weight in total.items() if weight}
