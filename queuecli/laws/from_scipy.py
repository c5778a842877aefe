"""Frozen scipy.stats distributions as laws. They are known by their methods, not imported."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from queuecli import limits
from queuecli.errors import InputError
from queuecli.laws.catalog import law_class
from queuecli.laws.law import Law

Recipe = tuple[str, dict[str, float]]

# Our law for each of SciPy's families, from its scale and then its shapes. None: we have none.
_FAMILIES: dict[str, Callable[..., Recipe | None]] = {
    "expon": lambda scale: ("exponential", {"mean": scale}),
    "gamma": lambda scale, a: ("gamma", {"shape": a, "scale": scale}),
    "erlang": lambda scale, a: ("gamma", {"shape": a, "scale": scale}),
    "chi2": lambda scale, df: ("gamma", {"shape": df / 2, "scale": 2 * scale}),
    "lognorm": lambda scale, s: ("lognormal", {"mu": math.log(scale), "sigma": s}),
    "gibrat": lambda scale: ("lognormal", {"mu": math.log(scale), "sigma": 1.0}),
    "weibull_min": lambda scale, c: ("weibull", {"shape": c, "scale": scale}),
    "rayleigh": lambda scale: ("weibull", {"shape": 2.0, "scale": scale * math.sqrt(2)}),
    "lomax": lambda scale, c: ("lomax", {"shape": c, "scale": scale}),
    "pareto": lambda scale, b: ("lomax", {"shape": b, "scale": scale}),  # from its support's start
    "genpareto": lambda scale, c: (
        ("lomax", {"shape": 1 / c, "scale": scale / c}) if c > 0 else None
    ),
    "uniform": lambda scale: ("uniform", {"low": 0.0, "high": scale}),
    "invgauss": lambda scale, mu: ("inverse-gaussian", {"mean": mu * scale, "scv": mu}),
    "wald": lambda scale: ("inverse-gaussian", {"mean": scale, "scv": 1.0}),
    "geninvgauss": lambda scale, p, b: ("gig", {"p": p, "b": b, "scale": scale}),
}
_NEGLIGIBLE_MASS = 1e-300


def as_law(given: object) -> Law:
    """A law as it is, or the law of a frozen scipy.stats distribution on [0, inf)."""
    if isinstance(given, Law):
        return given
    frozen = _frozen(given)
    settings = _settings(frozen)
    listed = ", ".join(f"{name}={value:.10g}" for name, value in settings.items())
    title = f"scipy.stats.{frozen.dist.name}({listed})"
    low, high = map(float, frozen.support())
    if math.isnan(low):
        raise InputError(f"{title} has parameters that SciPy does not accept; correct them")
    if low < 0:
        raise InputError(
            f"{title} takes values down to {low:g}, but a duration is never negative; truncate"
            " it, or raise its loc"
        )
    if hasattr(frozen.dist, "pmf"):
        return _discrete(frozen, title, settings.get("loc", 0.0), low, high)
    settings.pop("loc", None)
    is_scipys = type(frozen.dist).__module__.startswith("scipy.")
    family = _FAMILIES.get(frozen.dist.name) if is_scipys else None
    if recipe := family and family(settings.pop("scale", 1.0), *settings.values()):
        build: Callable[..., Law] = law_class(recipe[0])
        return build(**recipe[1], shift=low)
    from queuecli.laws.from_density import FromDensity  # seldom needed

    return FromDensity(distribution=frozen, title=title)


def _frozen(given: Any) -> Any:
    if hasattr(given, "freeze") and hasattr(given, "numargs"):
        if given.numargs:
            raise InputError(f"scipy.stats.{given.name} needs its parameters ({given.shapes})")
        return given.freeze()
    if not all(hasattr(given, name) for name in ("dist", "args", "kwds", "support")):
        raise InputError(
            "a law must be one of queuecli's, such as Gamma(shape=2), or a frozen scipy.stats"
            f" distribution, such as scipy.stats.gamma(2); not {given!r}"
        )
    return given


def _settings(frozen: Any) -> dict[str, float]:
    """The parameters that were given, by name, with the shapes first and in order."""
    names = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = dict(zip(names, frozen.args, strict=False)) | frozen.kwds
    if any(np.ndim(value) for value in given.values()):
        raise InputError(f"scipy.stats.{frozen.dist.name} must have one number for each parameter")
    return {name: float(given[name]) for name in names if name in given}


def _discrete(frozen: Any, title: str, loc: float, low: float, high: float) -> Law:
    if hasattr(frozen.dist, "xk"):
        values, masses = frozen.dist.xk + loc, frozen.dist.pk
    else:
        count = 64
        while low + count <= high and (
            frozen.pmf(low + count) > _NEGLIGIBLE_MASS or low + count < frozen.median()
        ):
            count *= 2
            if count > limits.POINTS:
                raise InputError(
                    f"{title} has more than {limits.POINTS:,} values that matter; use a"
                    " continuous law in its place"
                )
        values = low + np.arange(min(count, high - low + 1))
        masses = frozen.pmf(values)
    build: Callable[..., Law] = law_class("discrete")
    return build(values=values[masses > 0].tolist(), probabilities=masses[masses > 0].tolist())
