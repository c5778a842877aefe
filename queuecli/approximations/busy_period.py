"""The M/G/1 busy-period approximations of Abate and Whitt (1995)."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from queuecli.approximations.brownian import log_h1, log_h1_descent, log_h1_tail
from queuecli.approximations.tail_parameters import (
    expanded_alpha,
    expanded_beta,
    finite_unit_moment,
    tail_parameters,
)
from queuecli.distribution.approximation import Formulas, falling_tail
from queuecli.laws.inverse_gaussian import InverseGaussian
from queuecli.numerics.arrays import Floats
from queuecli.routes.derived.emptying import emptying_spread
from queuecli.routes.queue import Queue


def normal_form(alpha: float, beta: float) -> Formulas:
    """(2.15), whose derivative is the density's asymptote (2.9)."""
    log_height = math.log(alpha / beta)
    return replace(
        falling_tail(lambda t: log_height + log_h1(t / beta), beta),
        logpdf=lambda t: log_height + log_h1_descent(t / beta) - math.log(beta),
        constants={"alpha": lambda: alpha, "beta": lambda: beta, "tau": lambda: 2 * beta},
    )


def asymptote_form(alpha: float, beta: float) -> Formulas:
    """(2.10) and (2.9): the first term of the normal form for large t."""
    log_height = math.log(2 * alpha / beta)
    tail = falling_tail(lambda t: log_height + log_h1_descent(t / beta), beta)
    return replace(normal_form(alpha, beta), logccdf=tail.logccdf, quantile=tail.quantile)


def asymptotic_normal(queue: Queue) -> Formulas:
    return _at_the_root(queue, normal_form)


def standard_asymptotic(queue: Queue) -> Formulas:
    return _at_the_root(queue, asymptote_form)


def _at_the_root(queue: Queue, form: Callable[[float, float], Formulas]) -> Formulas:
    found = tail_parameters(queue)
    formulas = form(found.alpha, found.beta)
    return replace(formulas, constants={**formulas.constants, "zeta": lambda: found.zeta})


def expansion(queue: Queue, terms: int) -> Formulas:
    """(2.15) with the expansions (2.19) and (2.20); one term of each gives (4.1)."""
    # The paper takes alpha no further than its second term.
    return normal_form(expanded_alpha(queue, min(terms, 2)), expanded_beta(queue, terms))


def inverse_gaussian(queue: Queue, customers: int = 1, work: float = 0.0) -> Formulas:
    """(4.2)-(4.4): the inverse Gaussian law with the busy period's mean and variance."""
    finite_unit_moment(queue.law, 2)
    start = customers + work / queue.law.mean
    scv = emptying_spread(queue, customers, work) / (queue.slack * start**2)
    law = InverseGaussian(mean=start * queue.law.mean / queue.slack, scv=scv)
    return replace(
        falling_tail(law.logccdf, law.mean),
        cdf=law.cdf,
        pdf=law.pdf,
        moment=law.moment,
        constants={"variance": lambda: scv * law.mean**2},
    )


def time_to_empty(queue: Queue, normal: Formulas) -> Formulas:
    """(2.16) in the user's unit of time: a normal form's integral, over the mean busy period."""
    alpha, beta = normal.constants["alpha"](), normal.constants["beta"]()
    log_height = math.log(queue.slack * alpha / queue.law.mean)

    def logpdf(t: Floats) -> Floats:
        return log_height + log_h1(t / beta) - math.log(beta)

    return replace(falling_tail(lambda t: log_height + log_h1_tail(t / beta), beta), logpdf=logpdf)


# The approximations that are (2.15) with some alpha and beta.
NORMAL_FORMS: dict[str, Callable[[Queue], Formulas]] = {
    "asymptotic-normal": asymptotic_normal,
    "heavy-traffic": partial(expansion, terms=1),
    "refined-2": partial(expansion, terms=2),
    "refined-3": partial(expansion, terms=3),
    "expansion-1": partial(expansion, terms=1),
    "expansion-2": partial(expansion, terms=2),
    "expansion-3": partial(expansion, terms=3),
}
METHODS: dict[str, Callable[[Queue], Formulas]] = {
    "inverse-gaussian": inverse_gaussian,
    "standard-asymptotic": standard_asymptotic,
    **NORMAL_FORMS,
}
