"""Measures the product against an oracle, on one seeded random case at a time."""

import math
from typing import NamedTuple

import mpmath as mp
import numpy as np

import queuecli as q
from queuecli.laws.catalog import law_class
from tests.oracle import heavy, kinked, light
from tests.oracle.case import Case

ORACLES = {"light": light, "heavy": heavy, "kinked": kinked}
HALF_ULP = 2.0**-53


class Outcome(NamedTuple):
    case: Case
    log_value: float  # the true one
    error: float  # relative, as is the estimate
    estimate: float
    converged: bool
    route: str

    @property
    def honest(self):
        return self.error <= self.estimate

    @property
    def caution(self):
        """The estimate over the error, which no double can bring below half its last place."""
        return self.estimate / max(self.error, HALF_ULP)


def build_law(written):
    parameters = {key: value for key, value in written.items() if key not in ("type", "weight")}
    if "components" in written:
        parameters["components"] = [build_law(part) for part in written["components"]]
        parameters["weights"] = [part["weight"] for part in written["components"]]
    return law_class(written["type"])(**parameters)


def build_model(case):
    law = build_law(case.law)
    if case.variable == "gim1":
        return q.busy_period(q.Exponential(), interarrival=law, rho=case.rho)
    if case.variable == "busy":
        return q.busy_period(law, rho=case.rho)
    return q.waiting_time(law, rho=case.rho, discipline=case.variable)


def draw(kind, seed, number):
    """A case and the logarithm of its true value."""
    case = ORACLES[kind].draw_case(np.random.default_rng([seed, number]))
    return case, ORACLES[kind].true_log_value(case)


def measure(case, true):
    found = build_model(case).evaluate(case.quantity, case.t)
    # The error is relative to the value found, so a true 0 makes it 1.
    with mp.workdps(40):
        log_found = mp.log(float(found.value)) if found.value > 1e-300 else float(found.log_value)
        gap = 0.0 if true == log_found else float(true - log_found)
    error = abs(math.expm1(min(gap, 700)))
    return Outcome(
        case, float(true), error, float(found.relative_error), bool(found.converged), found.route
    )
