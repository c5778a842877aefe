"""The joint law of the number served and the length of an M/G/1 busy period.

By Takacs, P(N = n, B in dy) = Poisson(n - 1; rho y) P(S_n in dy) / n, with S_n the sum of n
service times. The Poisson factor has a closed transform beyond any t, so the double inversion (50)
of Blanc (2002) becomes one line integral. Right of that transform's pole at z = rho the integral
gives the part up to t; left of it, the part beyond.
"""

import numpy as np
from scipy.special import gammaln, pdtr, xlogy

from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.bromwich import Terms, bromwich
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.emptying import log_transform, search_strip
from queuecli.routes.derived.passage import power_roundings
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.derived.served import served_passage
from queuecli.routes.queue import Queue

ROUTE = "joint-line"
_ENOUGH = 1e-11
_MOST_CUSTOMERS = 100_000  # each node costs one term a customer
_TERMS_AT_ONCE = 2**18


def served_within(queue: Queue, n: int, t: Floats) -> Values:
    """P(N = n, B <= t)."""
    never = Values.exact(0.0)
    if n == 0:
        return never[np.zeros(t.size, dtype=np.intp)]
    law, rough = queue.law, Roughness(queue.law)
    whole = served_passage(queue, n, 1, 0.0).density()
    longest = n * law.atoms()[0][-1] if is_discrete(law) else np.inf

    def at(time: float) -> Values:
        if time * (1 + 4 * EPS) >= longest:
            return whole
        if pdtr(n - 1, queue.arrival_rate * time) < EPS * whole.value[0]:
            return whole.widened(EPS)  # a longer period would surely have more arrivals
        if time < n * rough.least:
            return never
        if rough.span:  # between two atoms, where the integral converges fastest
            time = (rough.steps(time) + 0.5) * rough.span
        if time == 0:
            no_work = law.cdf(np.zeros(1)) if n == 1 else 0.0
            return Values.from_relative(no_work, EPS, CLOSED_FORM)
        if n > _MOST_CUSTOMERS:
            return whole.times(0.5).widened(1.0)
        return _within(queue, rough, n, time / law.mean, whole)

    return Values.concatenate([at(time) for time in t.tolist()])


def _within(queue: Queue, rough: Roughness, n: int, t: float, whole: Values) -> Values:
    rho = queue.load
    counts = np.arange(n)
    log_poisson = xlogy(counts, rho * t) - rho * t - gammaln(counts + 1)

    def part(strip: tuple[float, float], sign: int) -> Values:
        def integrand(z: Complexes) -> Terms:
            g = queue.law.transform(z)
            log_services = n * log_transform(z, g)
            peak, total, size = _poisson_tail_transform(log_poisson, np.log(rho / (rho - z)))
            exponent = t * z + log_services + peak - np.log(n * rho)
            sizes = np.abs(t * z) + np.abs(log_services) + np.abs(log_poisson).max() + np.abs(peak)
            noise = power_roundings(queue.law, z, sizes, n / np.abs(g.value))
            return Terms(exponent, sign * total, noise, size)

        return bromwich(integrand, strip, ROUTE, revivals=rough.revivals(n), effort=rough.effort)

    left, right = search_strip(queue, n, t)
    beyond = part((left, rho), 1)
    share = np.exp(beyond.log_value - whole.log_value)
    rest = Values.from_relative(share, beyond.relative_error + whole.relative_error, ROUTE)
    rest = rest.complement()
    found = Values.from_log(
        whole.log_value + rest.log_value, whole.relative_error + rest.relative_error, ROUTE
    )
    if found.relative_error[0] > _ENOUGH:
        found = found.improved(np.arange(1), part((rho, right), -1))
    return found


def _poisson_tail_transform(
    log_poisson: Floats, log_ratio: Complexes
) -> tuple[Floats, Complexes, Floats]:
    """The sum over j < n of Poisson(j) ratio^(n - j): a log scale, the sum, its terms' moduli."""
    powers = np.arange(log_poisson.size, 0, -1)
    parts = []
    for block in np.array_split(log_ratio, 1 + log_ratio.size * powers.size // _TERMS_AT_ONCE):
        logs = log_poisson + block[:, None] * powers
        peak = logs.real.max(axis=1)
        terms = np.exp(logs - peak[:, None])
        parts.append((peak, terms.sum(axis=1), np.abs(terms).sum(axis=1)))
    peaks, totals, sizes = map(np.concatenate, zip(*parts, strict=True))
    return peaks, totals, sizes
