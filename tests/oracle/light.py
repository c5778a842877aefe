"""Smooth light-tailed laws: random cases, and their true values to about twenty digits.

The textbook transforms are inverted by Euler summation, with no integration by parts and with
cancellation met by more digits. A GI/M/1 case has mean service time 1, and its law is rescaled.
"""

import math

import mpmath as mp
import numpy as np

from tests.oracle.case import Case
from tests.oracle.light_laws import unit_law

_DIGITS = 19
_LAW_CHANCES = [0.3, 0.15, 0.05, 0.12, 0.18, 0.08, 0.12]
_HEADROOM = 8  # the log of what a line may lose to cancellation, for fewer nodes


def draw_case(rng):
    family, law = _draw_law(rng)
    rho = float(rng.choice([_spread(rng, 0.01, 0.5), 1 - _spread(rng, 1e-4, 0.5)]))
    variable = str(rng.choice(["busy", "lifo", "fifo", "gim1"], p=[0.35, 0.25, 0.25, 0.15]))
    quantity = str(rng.choice(["ccdf", "pdf", "cdf"], p=[0.5, 0.3, 0.2]))
    with mp.workdps(40):
        if variable == "gim1":
            law = _with_unit_mean(law)
        queue = _Queue(law, rho, variable)
        reach, unit = 1 / float(queue.decay_rate()), float(queue.unit)
    # These laws' own left tails are below any double long before 1e-300.
    earliest = 1e-4 if law["type"] in ("gig", "inverse-gaussian") else 1e-290
    ranges = [(earliest, 1e-3), (1e-4, 0.1), (0.1, 30), (0.01 * reach, reach), (reach, 750 * reach)]
    chances = [0.2, 0.4, 0.3, 0.1, 0] if quantity == "cdf" else [0.05, 0.1, 0.3, 0.15, 0.4]
    t = unit * _spread(rng, *ranges[rng.choice(len(ranges), p=chances)])
    return Case(family, law, rho, variable, quantity, t)


def true_log_value(case):
    digits = _DIGITS + 6
    while True:
        with mp.workdps(digits + 40):
            queue = _Queue(case.law, case.rho, case.variable)
            t = case.t / queue.unit
            value, magnitude = _Inversion(queue, case.quantity, t, digits).integral()
            if value > magnitude * 10 ** (_DIGITS - digits):
                return mp.log(value / queue.unit if case.quantity == "pdf" else value)
        digits += 12


def _spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _draw_law(rng):
    unit = _spread(rng, 1e-9, 1e9) if rng.random() < 0.3 else 1.0
    kind = rng.choice(["gamma", "hyper", "rare", "hypo", "phase", "ig", "gig"], p=_LAW_CHANCES)
    size = int(rng.integers(2, 6))
    rates = [_spread(rng, 0.01, 10) / unit for _ in range(size)]
    if kind == "gamma":
        return "gamma", {"type": "gamma", "shape": _spread(rng, 0.05, 100), "mean": unit}
    if kind in ("hyper", "rare"):
        weights = np.array([_spread(rng, 1e-3, 1) for _ in rates])
        if kind == "rare":
            weights[0], rates[0] = _spread(rng, 1e-12, 1e-5), min(rates) / _spread(rng, 2, 100)
        family = "rare slow phase" if kind == "rare" else "hyperexponential"
        probabilities = (weights / weights.sum()).tolist()
        return family, {"type": "hyperexponential", "probabilities": probabilities, "rates": rates}
    if kind == "hypo":
        rates += [rates[0], rates[0] * (1 + 1e-9)][: rng.integers(3)]
        return "hypoexponential", {"type": "hypoexponential", "rates": rates}
    if kind == "phase":
        return "phase-type", _draw_phase_type(rng, size, 2.0 ** round(-math.log2(unit)))
    if kind == "ig":
        law = {"type": "inverse-gaussian", "scv": _spread(rng, 0.02, 20), "mean": unit}
        return "inverse Gaussian, gig", law
    p, b = int(rng.integers(-4, 3)) + 0.5, _spread(rng, 0.1, 10)
    return "inverse Gaussian, gig", {"type": "gig", "p": p, "b": b, "scale": unit}


def _with_unit_mean(law):
    mean = float(unit_law(law).mean)
    factors = {"rates": mean, "generator": mean, "mean": 1 / mean, "scale": 1 / mean}
    return law | {key: (np.array(law[key]) * factors[key]).tolist() for key in law.keys() & factors}


def _draw_phase_type(rng, size, rate):
    """A chain through all its phases, with some more jumps. All its sums are exact in doubles."""
    jumps = rng.integers(1, 64, (size, size + 1)) * (rng.random((size, size + 1)) < 0.25)
    jumps[np.arange(size), np.arange(size) + 1] += rng.integers(1, 64, size)
    np.fill_diagonal(jumps, 0)
    generator = (jumps[:, :-1] - np.diag(jumps.sum(axis=1))) * rate / 16
    initial = np.eye(size)[0] if rng.random() < 0.5 else rng.multinomial(16, [1 / size] * size) / 16
    initial[0] = max(initial[0], 1 / 16)
    initial[initial.argmax()] -= initial.sum() - 1
    return {"type": "phase-type", "initial": initial.tolist(), "generator": generator.tolist()}


class _Queue:
    """In units of the law's mean; GI/M/1 is the dual queue, whose load is 1 / rho."""

    def __init__(self, law, rho, variable):
        self.law, self.variable = unit_law(law), variable
        self.load = 1 / mp.mpf(rho) if variable == "gim1" else mp.mpf(rho)
        self.unit = self.load if variable == "gim1" else self.law.mean

    def phi(self, z):
        return z - self.load * (1 - self.law.transform(z)[0])

    def singularity(self, quantity):
        """The rightmost point of the real axis that a line must not cross."""
        left = -self.law.decay * (1 - mp.mpf(10) ** -25)
        ends = (0, self.load) if self.variable == "gim1" else (left, 0)
        lowest = _bisect(lambda z: 1 + self.load * self.law.transform(z)[1] > 0, *ends)
        if quantity == "cdf":
            return _bisect(lambda z: self.phi(z) > 0, lowest, self.load) if self.load > 1 else 0
        if self.variable == "fifo":
            return _bisect(lambda z: self.phi(z) < 0, left, lowest)
        return lowest

    def decay_rate(self):
        z = self.singularity("ccdf")
        return -z if self.variable == "fifo" else -self.phi(z)

    def transform(self, quantity, z):
        """The transform's argument s, its slope ds/dz, and its value."""
        load, (g, slope) = self.load, self.law.transform(z)
        phi = z - load * (1 - g)
        s, s_slope = (z, 1) if self.variable == "fifo" else (phi, 1 + load * slope)
        if self.variable == "busy":
            density = g
        elif self.variable == "fifo":
            density = load * (1 - load) * (1 - g) / phi
        else:
            density = load * (1 - g) / z
        mass = load if self.variable in ("fifo", "lifo") else 1
        forms = {"pdf": density, "cdf": (1 - mass + density) / s, "ccdf": (mass - density) / s}
        return s, s_slope, forms[quantity]


def _bisect(is_right, low, high, steps=60):
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (low, middle) if is_right(middle) else (middle, high)
    return high


class _Inversion:
    def __init__(self, queue, quantity, t, digits):
        self.queue, self.quantity, self.t, self.digits = queue, quantity, t, digits
        self.negligible = digits * math.log(10)

    def term(self, z):
        s, s_slope, value = self.queue.transform(self.quantity, z)
        if self.queue.variable == "busy" and self.quantity == "pdf":
            # Near t = 0, g is nearly a constant, which adds nothing but cancellation.
            return mp.exp(self.t * s) * -self.queue.law.transform(z)[1] / self.t
        return mp.exp(self.t * s) * s_slope * value

    def integral(self):
        """The value, and the size of the terms that made it."""
        abscissa, period = self._line()
        stride = max(int(mp.ceil(period / (2 * self.t))), 1)
        step = 2 * mp.pi / period if period < self.t else mp.pi / (stride * self.t)
        averaged = 2 * self.digits if period >= self.t else 8
        plain = int(self._last_revival(abscissa, step) / step / stride) + self.digits
        terms, previous = [], mp.inf
        while True:
            needed = range(len(terms), (plain + averaged) * stride)
            terms += [mp.re(self.term(mp.mpc(abscissa, k * step))) for k in needed]
            partial = np.cumsum([-terms[0] / 2, *terms])[plain * stride :: stride]
            total = (
                mp.fdot((math.comb(averaged, j), s) for j, s in enumerate(partial)) / 2**averaged
            )
            magnitude = mp.fsum(terms, absolute=True)
            if abs(total - previous) < magnitude * 10**-self.digits:
                return total * step / mp.pi, magnitude * step / mp.pi
            previous, plain = total, plain + max(plain // 4, 5)

    def _line(self):
        """The abscissa, and the period at which Chernoff's bound makes aliasing negligible."""
        anchor = self.queue.singularity(self.quantity)

        def height(log_offset):
            z = anchor + mp.exp(log_offset) / self.t
            s, _, value = self.queue.transform(self.quantity, z)
            return self.t * s + mp.log(abs(value))

        end = 1
        while height(end + 1) < height(end) + self.negligible:
            end += 1
        lowest = _bisect(lambda u: height(u + 1e-3) > height(u), mp.mpf(-1), end + 1, 24)
        floor = height(lowest)
        chosen, far = (
            _bisect(lambda u, rise=rise: height(u) > floor + rise, lowest, end + 2, 24)
            for rise in (_HEADROOM, 2 * self.negligible)
        )

        def period(u):
            gap = abs(mp.exp(u) - mp.exp(chosen)) / self.t
            return (self.negligible + height(u) - floor - _HEADROOM + 5) / gap

        later = min(period(lowest - k / mp.mpf(1.7) ** 9) for k in (0, *1.7 ** np.arange(12)))
        return anchor + mp.exp(chosen) / self.t, max(later, min(period(far), 2 * self.t))

    def _last_revival(self, abscissa, step):
        """A height beyond which the transform no longer resonates with exp(t z)."""
        rate, transform = self.queue.load * self.t, self.queue.law.transform
        (at_axis, slope), y = transform(abscissa), step
        delay = slope / at_axis
        while True:
            g, slope = transform(mp.mpc(abscissa, y))
            services = self.t * abs(g / slope)
            if self.queue.variable == "fifo":
                # A pole off the axis needs g to have turned once around.
                y_turned = max(y, 4 / abs(delay))
                turned = abs(transform(mp.mpc(abscissa, y_turned))[0])
                ratio = self.queue.load * turned / abs(mp.mpc(abscissa - self.queue.load, y_turned))
                settled = max(services, 1) * mp.log(ratio) < -self.negligible
            else:
                settled = rate * (at_axis - abs(g)) > self.negligible
                settled |= services > 3 * rate * abs(g) + self.digits
            if settled or abs(g) < at_axis * 10**-self.digits:
                return y
            y *= 1.2
