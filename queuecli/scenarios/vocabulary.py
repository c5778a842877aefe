"""The names of models, quantities and methods that a scenario can use."""

from typing import NamedTuple

BUSY_PERIOD = ("busy-period",)
WAITS = ("lifo", "wait")
EXPLICIT_WAIT = ("explicit-wait",)
LAST_DEPARTURE = ("last-departure",)
ONE_SERVER = BUSY_PERIOD + WAITS + EXPLICIT_WAIT
MODELS = ONE_SERVER + LAST_DEPARTURE


class Quantity(NamedTuple):
    """In a label, {X} is the variable's letter and {at} the point, or the letter for any point."""

    label: str
    points: str | None = None  # the key that lists its points
    models: tuple[str, ...] = MODELS


QUANTITIES = {
    "ccdf": Quantity("P({X} > {at})", "times"),
    "cdf": Quantity("P({X} <= {at})", "times"),
    "logccdf": Quantity("ln P({X} > {at})", "times"),
    "pdf": Quantity("density at {at}", "times"),
    "quantile": Quantity("{at} point", "probabilities"),
    "iccdf": Quantity("t with P({X} > t) = {at}", "tail_probabilities"),
    "moment": Quantity("E[{X}^{at}]", "orders"),
    "mean": Quantity("mean"),
    "variance": Quantity("variance"),
    "pmf": Quantity("P({X} = {at})", "counts", BUSY_PERIOD),
    "emptiness": Quantity("P(empty at {at})", "times", BUSY_PERIOD),
    "joint-cdf": Quantity("P(N = {count}, B <= {at})", "times", BUSY_PERIOD),
    "zeta": Quantity("zeta", None, BUSY_PERIOD + WAITS),
    "tau": Quantity("tau", None, BUSY_PERIOD + WAITS),
    "alpha": Quantity("alpha", None, BUSY_PERIOD),
    "beta": Quantity("beta", None, BUSY_PERIOD),
    "b0": Quantity("b0", None, BUSY_PERIOD),
    "omega": Quantity("omega", None, WAITS),
    "mixing-density": Quantity("density of the mixed means at {at}", "times", EXPLICIT_WAIT),
    "rate-density": Quantity("density of the mixed rates at {at}", "times", EXPLICIT_WAIT),
    "nu": Quantity("nu", None, LAST_DEPARTURE),
    "p-zero": Quantity("P({X} = 0)", None, LAST_DEPARTURE),
    "gamma-tau": Quantity("gamma-tau", None, LAST_DEPARTURE),
    "xi": Quantity("xi", None, LAST_DEPARTURE),
    "matching-time": Quantity("matching time for {at}", "probabilities", LAST_DEPARTURE),
}


class PointKey(NamedTuple):
    quantity: str  # what the key asks for when `quantities` is left out
    letter: str


POINT_KEYS = {
    "times": PointKey("ccdf", "t"),
    "counts": PointKey("ccdf", "n"),
    "probabilities": PointKey("quantile", "p"),
    "tail_probabilities": PointKey("iccdf", "q"),
    "orders": PointKey("moment", "k"),
}

METHODS = {
    "exact": MODELS,
    "heavy-traffic": ONE_SERVER,
    "asymptotic-normal": BUSY_PERIOD + WAITS,
    "standard-asymptotic": BUSY_PERIOD + WAITS,
    "inverse-gaussian": BUSY_PERIOD,
    "expansion-1": BUSY_PERIOD,
    "expansion-2": BUSY_PERIOD,
    "expansion-3": BUSY_PERIOD,
    "refined-2": BUSY_PERIOD,
    "refined-3": BUSY_PERIOD,
    "kraemer-langenbach-belz": BUSY_PERIOD,
    "kendall": BUSY_PERIOD,
    "substitution": BUSY_PERIOD,
    "catalan": WAITS,
    "inversion": EXPLICIT_WAIT,
    "one-term": EXPLICIT_WAIT,
    "two-term": EXPLICIT_WAIT,
    "small-time": EXPLICIT_WAIT,
    "large-time": EXPLICIT_WAIT,
    "transient": LAST_DEPARTURE,
    "steady-state": LAST_DEPARTURE,
    "two-moment": LAST_DEPARTURE,
    "two-moment-fine": LAST_DEPARTURE,
    "between": LAST_DEPARTURE,
    "minimum": LAST_DEPARTURE,
    "item-by-item": LAST_DEPARTURE,
}

METHOD_SETTINGS = {
    "between": ("b",),
    "two-moment": ("mean", "scv"),
    "two-moment-fine": ("mean", "scv"),
    "substitution": ("digits",),
    "large-time": ("terms",),
}

VARIABLES = {
    "length": BUSY_PERIOD,
    "number-served": BUSY_PERIOD,
    "time-to-empty": BUSY_PERIOD,
    "wait": WAITS + EXPLICIT_WAIT,
    "response": WAITS,
    "service": EXPLICIT_WAIT,
    "excess": EXPLICIT_WAIT,
}

DISCIPLINES = ("fifo", "lifo", "random", "preemptive-lifo")
