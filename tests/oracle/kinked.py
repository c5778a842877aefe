"""True values for laws with atoms or kinks, in arbitrary precision.

Every law here is a signed sum of pieces w (x - a)^(k-1) exp(-rate (x - a)) / (k-1)! on x > a, where
k = 0 is an atom. So is the sum of n services, and each quantity is a series over n of integrals
that end at t. Those series cancel heavily, so the precision rises until two answers agree. Long
times, at which the kinks have faded, take Cauchy's integral through the saddle instead.
"""

import math
from collections import defaultdict
from fractions import Fraction

import mpmath as mp

from tests.oracle.case import Case

LOADS = (0.01, 0.1, 0.3, 0.5, 0.8, 0.95, 0.9999)
SMOOTH_FROM = 2000  # means


def pieces_of(law):
    """The pieces {(a, k): w} and their common rate, exactly."""
    kind, rate = law["type"], Fraction(0)
    if kind == "deterministic":
        pieces = {(Fraction(law["mean"]), 0): Fraction(1)}
    elif kind == "discrete":
        total = sum(map(Fraction, law["probabilities"]))
        pairs = zip(law["values"], law["probabilities"], strict=True)
        pieces = {(Fraction(x), 0): Fraction(p) / total for x, p in pairs}
    elif kind == "uniform":
        low, high = Fraction(law["low"]), Fraction(law["high"])
        pieces = {(low, 1): 1 / (high - low), (high, 1): -1 / (high - low)}
    elif kind == "gamma":
        shape = int(law["shape"])
        rate = shape / Fraction(law["mean"])
        pieces = {(Fraction(0), shape): rate**shape}
    else:  # a mixture of one gamma law and some atoms
        pieces = defaultdict(Fraction)
        for component in law["components"]:
            own, own_rate = pieces_of(component)
            rate = max(rate, own_rate)
            for key, weight in own.items():
                pieces[key] += weight * Fraction(component["weight"])
    shift = Fraction(law.get("shift", 0))
    return {(a + shift, k): w for (a, k), w in pieces.items()}, rate


def mean_of(law):
    pieces, rate = pieces_of(law)
    if law["type"] == "uniform":
        return sum(a for a, _ in pieces) / 2
    return sum(w / rate**k * (a + k / rate) if k else w * a for (a, k), w in pieces.items())


def true_log_value(case):
    """The natural logarithm of the case's value, to 20 digits."""
    mean = mean_of(case.law)
    # GI/M/1 has a mean service time of 1, and its law is stretched to the load.
    speed = Fraction(case.rho) * mean if case.variable == "gim1" else Fraction(1)
    t = Fraction(case.t) * speed
    formula = _by_saddle if t > SMOOTH_FROM * mean else _by_series
    digits, previous = 40, None
    while True:
        with mp.workdps(digits):
            value = formula(case, t) * (_real(speed) if case.quantity == "pdf" else 1)
            if previous is not None and abs(value - previous) <= 1e-20 * abs(value):
                return mp.log(value)
        # A tiny value may be lost altogether at both of two low precisions.
        previous, digits = value if value or digits > 400 else None, digits * 8 // 5


def _real(x):
    return mp.mpf(x.numerator) / x.denominator


def _load(case):
    return 1 / mp.mpf(case.rho) if case.variable == "gim1" else mp.mpf(case.rho)


def _by_series(case, t):
    if case.quantity == "pdf":  # from the right, which also leaves out any atom at t
        step = t / 2 ** (mp.mp.prec // 2)
        tail = _ccdf(case, t)
        density = (tail - _ccdf(case, t + step)) / _real(step)
        # Where the density starts from 0, the quotient is of the size of its own step.
        return density if abs(density) * _real(t) > tail * mp.cbrt(mp.eps) else mp.mpf(0)
    return _ccdf(case, t) if case.quantity == "ccdf" else 1 - _ccdf(case, t)


def _ccdf(case, t):
    pieces, rate = pieces_of(case.law)
    mean, load = mean_of(case.law), _load(case)
    arrival_rate, time = load / _real(mean), _real(t)
    total = mp.mpf(0)
    for n, sums in enumerate(_convolution_powers(pieces, t)):
        term = mp.fsum(
            w * _term(case.variable, n, k, _real(t - a), time, _real(rate), arrival_rate)
            for (a, k), w in sums.items()
        )
        total += term
        if n > 2 * t / mean + 5 and abs(term) < mp.eps * abs(total):
            break
    return {
        "busy": 1 - total,
        "fifo": 1 - (1 - load) * total,
        "lifo": total - (1 - load),
        "gim1": total,
    }[case.variable]


def _convolution_powers(pieces, t):
    """The pieces of the sum of n = 0, 1, ... services that start by t."""
    weights = {key: _real(w) for key, w in pieces.items()}
    sums = {(Fraction(0), 0): mp.mpf(1)}
    while sums:
        yield sums
        previous, sums = sums, defaultdict(mp.mpf)
        for (a, k), w in previous.items():
            for (b, j), v in weights.items():
                if a + b <= t:
                    sums[a + b, k + j] += w * v


def _term(variable, n, k, room, t, rate, arrival_rate):
    """Term n for one piece of order k, which starts `room` before t."""

    def integral(power, decay):
        """Of y^(k-1) exp(-decay y) / (k-1)! times (room - y)^power / power!, up to room."""
        confluent = mp.hyp1f1(k, k + power + 1, -decay * room) if k and decay else 1
        return room ** (k + power) / mp.factorial(k + power) * confluent

    if variable == "fifo":  # Erlang's series
        return (-arrival_rate) ** n * mp.exp(arrival_rate * room) * integral(n, rate + arrival_rate)
    if variable != "busy":  # the chance of an empty system, E (t - X)^+ / t
        poisson = (arrival_rate * t) ** n * mp.exp(-arrival_rate * t) / mp.factorial(n)
        return poisson * integral(1, rate) / t
    if n == 0:
        return 0
    # Takacs's series, whose x^(n-1) is expanded about the piece's start.
    start, decay = t - room, rate + arrival_rate
    moments = (
        mp.binomial(n - 1, j) * start ** (n - 1 - j) * mp.rf(k, j) * room ** (k + j)
        / mp.factorial(k + j) * mp.hyp1f1(k + j, k + j + 1, -decay * room)
        for j in range(n if k else 1)
    )  # fmt: skip
    poisson = arrival_rate ** (n - 1) * mp.exp(-arrival_rate * start) / mp.factorial(n)
    return poisson * mp.fsum(moments)


def _by_saddle(case, t):
    """For a law with a density that is not narrow, at a time of many means."""
    pieces, rate = pieces_of(case.law)
    mean, load, t = _real(mean_of(case.law)), _load(case), _real(t)
    terms = [(_real(a), k, _real(w)) for (a, k), w in pieces.items()]
    rate, arrival_rate = _real(rate), load / mean

    def g(z):
        return mp.fsum(w * mp.exp(-a * z) / (z + rate) ** k for a, k, w in terms)

    def g_slope(z):
        return -mp.fsum(
            w * mp.exp(-a * z) / (z + rate) ** k * (a + k / (z + rate)) for a, k, w in terms
        )

    def phi(z):
        return z - arrival_rate * (1 - g(z))

    end = 800 / mean if load > 1 else -rate if rate else -50 / mean
    saddle = _bisect(lambda z: (1 + arrival_rate * g_slope(z)) * (1 - load) > 0, end)
    if case.variable == "fifo":
        pole = _bisect(lambda z: phi(z) < 0, end)
        tail = (load - 1) / (1 + arrival_rate * g_slope(pole)) * mp.exp(pole * t)
        return {"ccdf": tail, "cdf": 1 - tail, "pdf": -pole * tail}[case.quantity]

    def kernel(z):
        residual = 1 - g(z) + z * g_slope(z)
        if case.quantity == "pdf":
            return -g_slope(z) if case.variable == "busy" else arrival_rate * residual / z**2
        if case.variable == "busy":
            return residual / phi(z) ** 2
        limit = (1 - load) * (1 + arrival_rate * g_slope(z)) / phi(z) ** 2
        return 1 / z**2 - (limit if load < 1 else 0)

    width = 1 / mp.sqrt(t * mp.diff(phi, saddle, 2))
    nodes = (saddle + width * mp.mpc(3, k / 4) for k in range(-64, 65))
    value = mp.fsum(mp.exp(t * phi(z)) * kernel(z) for z in nodes).real * width / (8 * mp.pi * t)
    return 1 - value if case.quantity == "cdf" else value


def _bisect(holds, end):
    """The point between 0 and `end` at which a condition that holds near 0 stops holding."""
    inside, outside = mp.mpf(0), end
    for _ in range(120):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def draw_case(rng):
    """A random case. Its law's kinks are at dyadic numbers, so a time can be exactly on one."""
    family = str(rng.choice(list(_FAMILIES)))
    law, longest, smooths_out = _FAMILIES[family](rng)
    variable = str(rng.choice(["busy", "fifo", "lifo", "gim1"]))
    quantity = str(rng.choice(["ccdf", "pdf", "cdf"], p=[0.7, 0.2, 0.1]))
    rho, unit = float(rng.choice(LOADS)), 2.0 ** int(rng.choice([0, 0, -30, 30]))
    if variable == "gim1":
        unit = 1 / float(mean_of(law))
    # A busy period of atoms has no density. Nor is one compared where rounding could cross a jump.
    no_density = variable == "busy" and family in ("deterministic", "discrete")
    if quantity == "pdf" and (no_density or (variable == "gim1" and family != "shifted")):
        quantity = "ccdf"
    if variable in ("busy", "gim1") and family != "deterministic":
        longest = min(longest, 10)
    law = _scaled(law, unit)
    t = _draw_time(rng, law, longest, 1 - rho if smooths_out else None)
    return Case(family, law, rho, variable, quantity, t / rho if variable == "gim1" else t)


def _draw_time(rng, law, longest, slack):
    """Often on or beside a kink; given the slack, sometimes far out in the tail."""
    mean, where = float(mean_of(law)), rng.random()
    means = math.exp(rng.uniform(math.log(0.3), math.log(longest)))
    if where < 0.35:
        starts = [float(a) for a, _ in pieces_of(law)[0] if a > 0]
        kink = sum(rng.choice(starts, size=max(1, min(round(means), 6))))
        return float(kink * (1 + rng.choice([0, 0, -1, 1]) * 10 ** rng.uniform(-9, -2)))
    if where < 0.5 and slack:
        means = SMOOTH_FROM * 1.01 * max(1, 10 ** rng.uniform(-6, -0.5) / slack**2)
    return float(mean * means)


def _scaled(law, unit):
    scaled = {key: law[key] * unit for key in ("mean", "low", "high", "shift") if key in law}
    if "values" in law:
        scaled["values"] = [value * unit for value in law["values"]]
    if "components" in law:
        scaled["components"] = [_scaled(component, unit) for component in law["components"]]
    return law | scaled


def _dyadic(rng, low, high, bits):
    return int(rng.integers(math.ceil(low * 2**bits), high * 2**bits + 1)) / 2**bits


def _deterministic(rng):
    return {"type": "deterministic", "mean": _dyadic(rng, 0.25, 4, 4)}, 300, False


def _uniform(rng):
    half = (
        1.0 if rng.random() < 0.2 else _dyadic(rng, 0.5, 1, 6) / 2 ** int(rng.integers(4) ** 2 * 2)
    )
    law = {"type": "uniform", "low": 1 - half, "high": 1 + half}
    return law, 20 if half > 0.1 else 50, half > 0.1


def _discrete(rng):
    """Its values are on a coarse lattice, a fine one, or none that could be used."""
    bits, count = int(rng.choice([1, 3, 10, 40])), int(rng.integers(2, 5))
    values = sorted({_dyadic(rng, 0.3, 3, bits) for _ in range(count)} | {3.5})
    if rng.random() < 0.2:
        values[0] = 0.0
    weights = rng.integers(1, 10, len(values))
    law = {
        "type": "discrete",
        "values": values,
        "probabilities": (weights / weights.sum()).tolist(),
    }
    return law, 16 if bits < 4 else 6, False


def _gamma(rng):
    return {
        "type": "gamma",
        "shape": int(rng.integers(1, 4)),
        "mean": _dyadic(rng, 0.25, 2, 3),
    }


def _shifted(rng):
    return {**_gamma(rng), "shift": _dyadic(rng, 0.125, 2, 3)}, 100, True


def _mixture(rng):
    share = _dyadic(rng, 0.125, 0.875, 3)
    atom = {"type": "deterministic", "mean": _dyadic(rng, 0.5, 2, 3), "weight": share}
    components = [atom, {**_gamma(rng), "weight": 1 - share}]
    return {"type": "mixture", "components": components}, 8, True


# Each gives a law, the most means for which its series is quick, and whether the saddle serves it.
_FAMILIES = {
    "deterministic": _deterministic,
    "uniform": _uniform,
    "discrete": _discrete,
    "shifted": _shifted,
    "mixture with atoms": _mixture,
}
