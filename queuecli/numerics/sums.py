"""Sums of nonnegative terms that are held as logarithms."""

import numpy as np

from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.values import Values


def log_errors(values: Values) -> Floats:
    """The logarithms of the absolute errors."""
    return values.log_value + np.log(values.relative_error)


def from_logs(log_value: Floats, log_error: Floats, route: str) -> Values:
    """Values from their logarithms and those of their absolute errors."""
    # Far out, the rounding of a logarithm swallows the gap between the two.
    gap = np.where(EPS * np.abs(log_value) > 1, np.minimum(log_error - log_value, 0.0), np.nan)
    relative = np.exp(np.where(np.isnan(gap), log_error - log_value, gap))
    return Values.from_log(np.where(log_error == np.inf, np.nan, log_value), relative, route)


def log_sums(logs: Floats, groups: Integers, count: int) -> Floats:
    """The logarithm of the sum of each of `count` groups, given every term's group."""
    peaks = np.full(count, -np.inf)
    np.maximum.at(peaks, groups, logs)
    peaks[np.isinf(peaks)] = 0.0
    sums: Floats = peaks + np.log(np.bincount(groups, np.exp(logs - peaks[groups]), count))
    return sums


def grouped_sums(terms: Values, groups: Integers, count: int, route: str) -> Values:
    """The sum of each of `count` groups, with the errors of its terms added up."""
    log_total, log_error = (
        log_sums(logs, groups, count) for logs in (terms.log_value, log_errors(terms))
    )
    return from_logs(log_total, log_error, route).widened(4 * EPS)


def range_sums(terms: Values, first: Integers, stop: Integers, route: str) -> Values:
    """The sums of terms[first:stop], from blocks of 1, 2, 4, ... terms, so that none cancel."""
    blocks = np.stack([terms.log_value, log_errors(terms)])
    sums = np.full((2, first.size), -np.inf)
    while (unfinished := first < stop).any():
        for odd, index in ((first & 1, first), (stop & 1, stop - 1)):
            taking = np.flatnonzero(unfinished & (odd == 1))
            sums[:, taking] = np.logaddexp(sums[:, taking], blocks[:, index[taking]])
        first, stop = (first + 1) // 2, stop // 2
        blocks = np.logaddexp(blocks[:, :-1:2], blocks[:, 1::2])
    return from_logs(sums[0], sums[1], route).widened(2 * EPS * (1 + np.abs(sums[0])))
