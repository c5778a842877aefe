"""A random choice among laws."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import probabilities_of_one
from queuecli.laws.cut import Cut, HasClearRay, Jump, cut_of
from queuecli.laws.discrete import KINKED_BUSY_TOLERANCE, KINKED_WAIT_TOLERANCE
from queuecli.laws.from_scipy import as_law
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import EPS, Complexes, Floats

# Two decay rates that differ by no more than this are one rate, rounded twice.
_SAME_DECAY = 8 * EPS
_SHORT_OF_POLE = 1 - 1e-6


class Mixture(Law):
    """With probability weights[i], S has the law components[i]."""

    name = "mixture"

    def __init__(self, *, components: Sequence[Law], weights: Sequence[float]) -> None:
        laws, given = _checked_laws(components), probabilities_of_one("weights", weights)
        if len(laws) != given.size:
            raise InputError(
                f"a mixture needs one weight for each component, and has {given.size} for"
                f" {len(laws)}",
                key="weights",
            )
        total = sum(map(Fraction, given))
        self._exact_weights = [Fraction(weight) / total for weight in given if weight]
        self.components = tuple(law for law, weight in zip(laws, given, strict=True) if weight)
        self.weights = np.array([float(weight) for weight in self._exact_weights])
        self.wait_tolerance = max(law.wait_tolerance for law in self.components)
        self.busy_tolerance = max(law.busy_tolerance for law in self.components)
        # A constant or uniform law has exact routes alone, but not in a mixture.
        if len(self.components) > 1 and self.kinks().size:
            self.wait_tolerance = max(self.wait_tolerance, KINKED_WAIT_TOLERANCE)
            self.busy_tolerance = max(self.busy_tolerance, KINKED_BUSY_TOLERANCE)
        means = np.array([law.mean for law in self.components])
        if np.isinf(means).any():
            self.mean, self._sizes = math.inf, np.ones(means.size)
            return
        self.mean = representable("mean", self.exact_mean)
        self._sizes = means / self.mean
        self.mean_error = math.fsum(w * size * law.mean_error for law, w, size in self._parts())
        self.transform_roundings = max(law.transform_roundings for law in self.components)
        self.completely_monotone = all(law.completely_monotone for law in self.components)
        self.decay_rate = min(law.decay_rate / size for law, _, size in self._parts())

    def _parts(self) -> list[tuple[Law, float, float]]:
        """Each component, its weight, and its mean over the mixture's."""
        return list(zip(self.components, self.weights.tolist(), self._sizes.tolist(), strict=True))

    @property
    def exact_mean(self) -> Fraction:
        parts = zip(self._exact_weights, self.components, strict=True)
        return sum((weight * law.exact_mean for weight, law in parts), start=Fraction(0))

    def parameters(self) -> dict[str, object]:
        components = [
            {"type": law.name, "weight": weight, **law.parameters()}
            for law, weight, _ in self._parts()
        ]
        return {"components": components, "mean": self.mean}

    def describe(self) -> str:
        listed = "; ".join(f"{weight:.10g} of {law.describe()}" for law, weight, _ in self._parts())
        return f"mixture ({listed})"

    def logccdf(self, x: Floats) -> Floats:
        head = self.cdf(x)
        with np.errstate(all="ignore"):
            tails = [math.log(weight) + law.logccdf(x) for law, weight, _ in self._parts()]
            return np.where(head < 0.5, np.log1p(-head), np.logaddexp.reduce(tails))

    def cdf(self, x: Floats) -> Floats:
        return np.minimum(sum(weight * law.cdf(x) for law, weight, _ in self._parts()), 1.0)

    def pdf(self, x: Floats) -> Floats:
        return np.asarray(sum(weight * law.pdf(x) for law, weight, _ in self._parts()))

    def unit_moment(self, order: int) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_unit_moment(order)))

    def log_unit_moment(self, order: int) -> float:
        if order <= 1:
            return math.inf if order and self.mean == math.inf else 0.0
        logs = [
            math.log(weight) + order * math.log(size) + law.log_unit_moment(order)
            for law, weight, size in self._parts()
        ]
        return float(np.logaddexp.reduce(logs))

    @property
    def scv(self) -> float:
        return math.fsum(
            weight * (size * size * law.scv + (size - 1) ** 2)
            for law, weight, size in self._parts()
        )

    def transform(self, z: Complexes) -> Transform:
        forms = np.zeros((len(Transform._fields), z.size), dtype=complex)
        for law, weight, size in self._parts():
            factors = weight * np.array([1.0, 1.0, 1.0, size, size])
            forms += factors[:, None] * np.array(law.transform(size * z))
        return Transform(*forms)

    def transform_error(self, z: Complexes) -> Floats:
        return np.asarray(
            sum(weight * law.transform_error(size * z) for law, weight, size in self._parts())
        )

    def slope_error(self, z: Complexes) -> Floats:
        parts = self._parts()
        return np.asarray(
            sum(weight * size * law.slope_error(size * z) for law, weight, size in parts)
        )

    def ingredients(self) -> tuple[Law, ...]:
        return tuple(plain for law in self.components for plain in law.ingredients())

    def atoms(self) -> tuple[Floats, Floats]:
        return self._atoms

    def kinks(self) -> Floats:
        return self._kinks

    @cached_property
    def _atoms(self) -> tuple[Floats, Floats]:
        each = [(*law.atoms(), weight) for law, weight, _ in self._parts()]
        return _merged([(values, masses * weight) for values, masses, weight in each])

    @cached_property
    def _kinks(self) -> Floats:
        return np.unique(np.concatenate([law.kinks() for law in self.components]))

    def exponential_mixture(self) -> tuple[Floats, Floats] | None:
        each = [(law.exponential_mixture(), weight) for law, weight, _ in self._parts()]
        parts = [(terms[1], terms[0] * weight) for terms, weight in each if terms]
        if len(parts) < len(each):
            return None
        rates, weights = _merged(parts)
        return weights, rates

    def exponential_tail(self) -> Tail | None:
        rates = [law.decay_rate / law.mean for law in self.components]
        slowest = [
            (law.exponential_tail(), weight)
            for (law, weight, _), rate in zip(self._parts(), rates, strict=True)
            if rate <= min(rates) * (1 + _SAME_DECAY)
        ]
        return _leading(slowest) if all(tail for tail, _ in slowest) else None

    def power_tail(self) -> Tail | None:
        return _leading([(law.power_tail(), weight) for law, weight, _ in self._parts()])

    def cut(self) -> Cut | None:
        """The heavy components' cut, as far as the light ones have no singularity."""
        jumps, limits = [], []
        for law, weight, size in self._leaves():
            if cut := cut_of(law):
                jumps.append((cut.jump, weight, size))
                limits.append((cut.length / size, cut.tilt, cut.error))
            elif isinstance(law, HasClearRay) and (tilt := law.clear_tilt()) > 0:
                limits.append(
                    (_SHORT_OF_POLE * law.decay_rate / size, tilt, EPS * law.transform_roundings)
                )
            else:
                return None
        if not jumps:
            return None
        lengths, tilts, errors = zip(*limits, strict=True)
        return Cut(partial(_summed_jump, jumps), min(lengths), min(tilts), max(errors))

    def _leaves(self) -> list[tuple[Law, float, float]]:
        """As `_parts`, with the parts of each mixture among them in its place."""
        return [
            (leaf, weight * share, size * ratio)
            for law, weight, size in self._parts()
            for leaf, share, ratio in (law._leaves() if isinstance(law, Mixture) else [(law, 1, 1)])
        ]


def _checked_laws(components: object) -> list[Law]:
    if isinstance(components, str) or not isinstance(components, Sequence):
        raise InputError(f"components must be a list of laws, not {components!r}", key="components")
    return [as_law(component) for component in components]


def _merged(parts: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """From pairs of points and masses, the distinct points, ascending, and the mass of each."""
    points, masses = map(np.concatenate, zip(*parts, strict=True))
    distinct, places = np.unique(points, return_inverse=True)
    return distinct, np.bincount(places, masses).astype(float)


def _leading(tails: list[tuple[Tail | None, float]]) -> Tail | None:
    """The weighted sum of the tails that decay most slowly."""
    known = [(tail, weight) for tail, weight in tails if tail]
    if not known:
        return None
    decay = min(tail.decay for tail, _ in known)
    same = decay * (1 + _SAME_DECAY)
    return Tail(math.fsum(w * tail.weight for tail, w in known if tail.decay <= same), decay)


def _summed_jump(jumps: list[tuple[Callable[[Floats], Jump], float, float]], x: Floats) -> Jump:
    each = [(jump(size * x), weight) for jump, weight, size in jumps]
    logs = np.array([jump.log_size + math.log(weight) for jump, weight in each])
    total = np.logaddexp.reduce(logs)
    shares = np.nan_to_num(np.exp(logs - total))
    return Jump(total, (shares * [jump.elasticity for jump, _ in each]).sum(axis=0))
