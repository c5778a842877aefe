"""Heavy tails and other smooth laws: random cases, and their true values to about 18 digits.

The textbook transforms are inverted right of the imaginary axis, and cancellation is met with more
digits. The series is accelerated as by Cohen, Rodriguez Villegas and Zagier (2000).
"""

import math

import mpmath as mp

from tests.oracle.case import Case
from tests.oracle.heavy_laws import law_transform

_DIGITS = 18
_DEEPEST = 240  # tails are drawn down to about exp(-240), which is below 1e-100
_DEEPEST_OTHER = 20
_KINDS = {
    "lomax": 0.22,
    "weibull": 0.22,
    "lognormal": 0.2,
    "emig": 0.1,
    "narrow lognormal": 0.08,
    "light weibull": 0.06,
    "mixture": 0.12,
}


def draw_case(rng):
    kind = str(rng.choice(list(_KINDS), p=list(_KINDS.values())))
    unit = _spread(rng, 1e-9, 1e9) if rng.random() < 0.3 else 1.0
    law = _draw_law(rng, kind, unit)
    rho = float(rng.choice([_spread(rng, 0.01, 0.5), 1 - _spread(rng, 1e-4, 0.5)]))
    variable = str(rng.choice(["busy", "lifo", "fifo"]))
    quantity = str(rng.choice(["ccdf", "pdf", "cdf"], p=[0.55, 0.3, 0.15]))
    is_heavy = kind in ("lomax", "weibull", "lognormal", "emig")
    early = 0.4 if _deviation(law) < 0.45 else 1e-2 if "lognormal" in str(law) else 1e-12
    place = rng.random() * (0.4 if quantity == "cdf" else 1)
    if place < 0.4:
        t = _spread(rng, early, 1.0) if place < 0.15 else _spread(rng, 0.5, 30)
    else:
        depth = _spread(rng, 1, _DEEPEST if is_heavy else _DEEPEST_OTHER)
        t = _time_at_depth(law, rho, variable, depth)
    mean = float(law_transform(law)[0])
    return Case(kind if is_heavy else "other smooth", law, rho, variable, quantity, t * mean)


def _spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _draw_law(rng, kind, mean):
    match kind:
        case "lomax":
            shape = rng.choice([1 + _spread(rng, 0.1, 50), rng.integers(2, 6)], p=[0.85, 0.15])
            return {"type": "lomax", "shape": float(shape), "mean": mean}
        case "weibull":
            shape = rng.choice([rng.uniform(0.3, 0.9), 1 - _spread(rng, 1e-3, 0.1)], p=[0.7, 0.3])
            return {"type": "weibull", "shape": float(shape), "mean": mean}
        case "lognormal":
            return {"type": "lognormal", "mean": mean, "scv": _spread(rng, 0.25, 100)}
        case "emig":
            return {"type": "emig", "mu": _spread(rng, 0.05, 20)}
        case "narrow lognormal":
            return {"type": "lognormal", "mean": mean, "scv": _spread(rng, 0.002, 0.25)}
        case "light weibull":
            return {"type": "weibull", "shape": _spread(rng, 1.02, 10), "mean": mean}
        case "gamma":
            return {"type": "gamma", "shape": _spread(rng, 0.3, 20), "mean": mean}
    weight = _spread(rng, 1e-3, 0.9)
    heavy = _draw_law(rng, rng.choice(["lomax", "lognormal"]), mean * _spread(rng, 0.3, 10))
    other = _draw_law(rng, rng.choice(["gamma", "gamma", "lomax", "weibull"]), mean)
    components = [{**heavy, "weight": weight}, {**other, "weight": 1 - weight}]
    return {"type": "mixture", "components": components}


def _deviation(law):
    """About the coefficient of variation, of the narrowest component if there are several."""
    match law["type"]:
        case "mixture":
            return min(map(_deviation, law["components"]))
        case "lognormal":
            return math.sqrt(law["scv"])
        case "weibull":
            return 1 / law["shape"]
        case "gamma":
            return law["shape"] ** -0.5
    return 1.0


def _time_at_depth(law, rho, variable, depth):
    """In means, about when the tail is exp(-depth): by one long service, or by many."""
    is_busy, slack = variable == "busy", 1 - rho
    shape = law.get("shape", 1.5)
    match law["type"]:
        case "lomax" | "emig":
            power = shape if is_busy else shape - 1
            longest = (shape - 1) * math.expm1(min(depth / power, 240))
        case "weibull":
            longest = depth ** (1 / shape) / math.gamma(1 + 1 / shape)
        case "lognormal":
            variance = math.log1p(law["scv"])
            longest = math.exp(math.sqrt(2 * depth * variance) + variance * (0.5 - is_busy))
        case _:
            longest = depth**3
    drift = 1 if variable == "fifo" else slack
    spread = 1 + min(_deviation(law), 3) ** 2
    rate = (2 if variable == "fifo" else 0.5) * drift * -math.log(rho) / spread
    return max(longest / drift, depth / rate)


def true_log_value(case):
    lost = 4  # the digits by which the value is below 1
    while True:
        value, unit = _inverse(case, lost)
        if value > mp.mpf(10) ** -lost:
            with mp.workdps(30):
                return mp.log(value / unit)
        # A value that is not all noise tells its own size.
        seen = value > mp.mpf(10) ** -(lost + _DIGITS - 4)
        lost = int(-mp.log10(value)) + 2 if seen else 2 * lost + _DIGITS


def _inverse(case, lost):
    """t times a density, or a probability; and what to divide it by."""
    rough = case.t / float(law_transform(case.law)[0])
    # An alias of a tail is below the tail itself, but that of a head may be as large as 1.
    is_head = case.quantity != "ccdf" and rough < 2
    damping = (_DIGITS + 2 + lost * is_head) * math.log(10) / 2
    digits = _DIGITS + lost + damping / math.log(10)
    # Near z = 0 the transforms lose a factor z^2, and 1 - rho once more.
    cancelling = (2 - (case.variable == "busy")) * math.log10(1 + rough) - math.log10(1 - case.rho)
    with mp.workdps(int(digits + cancelling) + 8):
        mean, g = law_transform(case.law)
        t = case.t / mean
        terms = _terms(case, g, t, mp.mpf(damping))
        ripples = math.sqrt(5 * digits / max(rough, 1)) / _deviation(case.law)
        plain = int(ripples * rough / math.pi) if ripples > 4 and _deviation(case.law) < 0.5 else 0
        total = _alternating_sum(terms, plain, digits, mp.mpf(10) ** -digits)
        return total * mp.exp(damping), case.t if case.quantity == "pdf" else 1


def _terms(case, g, t, damping):
    """The real parts of the transform at s t = damping + i k pi, over t for a probability."""
    rho, roots = mp.mpf(case.rho), []
    for k in range(10**6):
        s = mp.mpc(damping, k * mp.pi) / t
        z = s if case.variable == "fifo" else _kendall_root(g, rho, s, roots)
        if case.variable == "fifo":
            whole = (1 - rho) * s / (s - rho + rho * g(s))
        elif case.variable == "lifo":
            whole = 1 - rho + (z - s) / z
        else:
            whole = 1 - (z - s) / rho
        atom = 0 if case.variable == "busy" else 1 - rho
        forms = {"ccdf": (1 - whole) / (s * t), "cdf": whole / (s * t), "pdf": whole - atom}
        yield forms[case.quantity].real / (1 if k else 2)


def _kendall_root(g, rho, s, earlier):
    """By the secant method, from a polynomial through the roots at the nodes before."""

    def excess(z):
        return z - rho + rho * g(z) - s

    order = min(len(earlier), 6)
    guesses = ((-1) ** j * math.comb(order, j + 1) * earlier[-1 - j] for j in range(order))
    z = mp.fsum(guesses) if earlier else min(s.real + rho, s.real / (1 - rho))
    z = mp.mpc(max(z.real, s.real), z.imag)
    height = excess(z)
    step = -z * mp.mpf(10) ** -6
    for _ in range(300):
        z += step
        previous, height = height, excess(z)
        if height == previous:
            break
        step *= height / (previous - height)
        step /= max(1, -2 * step.real / z.real)
        # The secant's error is about the product of its last two steps.
        if abs(height * previous) < mp.eps * abs(s) ** 2 or abs(height) < 1e4 * mp.eps:
            z += step
            break
    else:
        raise ArithmeticError(f"no root of Kendall's equation at {s}")
    earlier.append(z)
    return z


def _alternating_sum(terms, plain, digits, tolerance):
    """The sum of (-1)^k terms[k], lengthened until two accelerations of its end agree."""
    head = mp.fsum((-1) ** k * next(terms) for k in range(plain))
    rest, count = [], int(1.31 * digits)
    while True:
        rest += [next(terms) for _ in range(count + 3 - len(rest))]
        shorter, longer = _accelerated(rest[:count]), _accelerated(rest)
        if abs(shorter - longer) < 10 * tolerance:
            return head + (-1) ** plain * longer
        count = int(1.2 * count)


def _accelerated(terms):
    n = len(terms)
    scale = mp.cosh(n * mp.acosh(3))
    step, weight, total = mp.mpf(-1), -scale, 0
    for k, term in enumerate(terms):
        weight = step - weight
        total += weight * term
        step *= mp.mpf(2 * (k + n) * (k - n)) / ((2 * k + 1) * (k + 1))
    return total / scale
