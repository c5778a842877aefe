"""What every law of a duration S can tell."""

import inspect
import math
from abc import ABCMeta, abstractmethod
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar, NamedTuple

import numpy as np

from queuecli.errors import InputError, unknown
from queuecli.numerics.arrays import Complexes, Floats


class Transform(NamedTuple):
    """g(z) = E exp(-z S / E[S]), in the five forms that must each be free of cancellation."""

    value: Complexes  # g
    complement: Complexes  # 1 - g
    remainder: Complexes  # g - 1 + z
    slope: Complexes  # g'
    remainder_slope: Complexes  # 1 + g'


class Tail(NamedTuple):
    """P(S > x) ~ weight * exp(-decay x) for an exponential tail, weight * x^-decay for a power."""

    weight: float
    decay: float


@cache
def _signature(law: type) -> inspect.Signature:
    return inspect.signature(law.__init__)  # type: ignore[misc]


class _LawType(ABCMeta):
    """Gives every constructor a `shift`, and a clear error for a missing or misspelt parameter."""

    def __call__(cls, *arguments: Any, shift: float = 0.0, **parameters: Any) -> Any:
        known = list(_signature(cls).parameters)[1:]
        for name in parameters:
            if name not in known:
                raise unknown("parameter", name, [*known, "shift"], key=name)
        try:
            _signature(cls).bind(None, *arguments, **parameters)
        except TypeError as error:
            raise InputError(f"{error}; this law takes {', '.join(known)}, by name") from None
        law = super().__call__(*arguments, **parameters)
        if shift == 0:
            return law
        from queuecli.laws.shifted import Shifted  # a subclass of Law, so not importable above

        return Shifted(law, shift)


class Law(metaclass=_LawType):
    """The law of a duration, checked when it is built and not changed afterwards.

    Times are in the user's unit. The transform, `decay_rate` and the unit moments describe
    S / E[S], so that the routes never see that unit.
    """

    name: ClassVar[str]  # its `type` in a scenario
    mean: float

    # The relative error in `mean`, where it had to be rounded and `exact_mean` cannot hold it.
    mean_error: float = 0.0
    # E exp(u S / E[S]) is finite for u below this. It is 0 for a heavy tail.
    decay_rate: float = 0.0
    # |g(x + iy)| never rises with y, so a route need not search for its peaks.
    monotone_modulus: bool = False
    # The law is a mixture of exponential laws, so it has no peak that could leave ripples.
    completely_monotone: bool = False
    # The relative error of each form of the transform, in roundings.
    transform_roundings: float = 4.0
    # The default tolerances: looser for a law whose documented floor is below eight digits.
    wait_tolerance: float = 1e-8
    busy_tolerance: float = 1e-8

    @abstractmethod
    def parameters(self) -> dict[str, object]:
        """The parameters as resolved, in plain Python types."""

    @abstractmethod
    def logccdf(self, x: Floats) -> Floats:
        """log P(S > x), for x >= 0."""

    @abstractmethod
    def pdf(self, x: Floats) -> Floats:
        """The density of the part without atoms; at a jump, its limit from the right."""

    @abstractmethod
    def unit_moment(self, order: int) -> float:
        """E[(S / E[S])^order]; inf if it diverges."""

    @abstractmethod
    def transform(self, z: Complexes) -> Transform:
        """The transform at a flat array of points with Re z > -decay_rate, or Re z >= 0."""

    def ccdf(self, x: Floats) -> Floats:
        return np.exp(self.logccdf(x))

    def cdf(self, x: Floats) -> Floats:
        return -np.expm1(self.logccdf(x))

    def transform_error(self, z: Complexes) -> Floats:
        """The absolute error that g, 1 - g and g - 1 + z have in common, beyond their rounding."""
        return np.zeros(z.size)

    def slope_error(self, z: Complexes) -> Floats:
        """The same for g' and 1 + g', where they are worse than g, as differences of it are."""
        return np.zeros(z.size)

    def log_unit_moment(self, order: int) -> float:
        """A law whose finite moments can overflow a double overrides this."""
        return math.log(self.unit_moment(order))

    def moment(self, order: int) -> float:
        return self.unit_moment(order) * self.mean**order

    @property
    def scv(self) -> float:
        """The squared coefficient of variation."""
        return self.unit_moment(2) - 1

    @property
    def exact_mean(self) -> Fraction:
        """The mean without rounding, from which 1 - rho is formed when a rate is given."""
        return Fraction(self.mean)

    def ingredients(self) -> tuple["Law", ...]:
        """The plain laws that it is made of, through any shifts and mixtures."""
        return (self,)

    def atoms(self) -> tuple[Floats, Floats]:
        """The values that have a probability of their own, ascending, and those probabilities."""
        return np.empty(0), np.empty(0)

    def kinks(self) -> Floats:
        """The points above 0 where the ccdf is not analytic, atoms included, ascending."""
        return np.empty(0)

    def exponential_mixture(self) -> tuple[Floats, Floats] | None:
        """Positive weights and distinct, ascending rates, for a choice among exponential laws."""
        return None

    def exponential_tail(self) -> Tail | None:
        return None

    def power_tail(self) -> Tail | None:
        return None

    def describe(self) -> str:
        """The law in words. One whose name has several meanings adds its formula."""
        listed = ", ".join(f"{key} {_brief(value)}" for key, value in self.parameters().items())
        return f"{self.name} ({listed})"

    def __repr__(self) -> str:
        return f"<{self.describe()}>"


def _brief(value: object) -> str:
    if isinstance(value, list):
        shown = ", ".join(map(_brief, value[:6]))
        return f"[{shown}, ...]" if len(value) > 6 else f"[{shown}]"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
