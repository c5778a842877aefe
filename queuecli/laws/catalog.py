"""The laws that a scenario can name. Each is imported only when it is asked for."""

from importlib import import_module

from queuecli.errors import unknown
from queuecli.laws.law import Law

LAWS = {
    "exponential": "exponential.Exponential",
    "gamma": "gamma.Gamma",
    "erlang": "gamma.Erlang",
    "deterministic": "deterministic.Deterministic",
    "hyperexponential": "hyperexponential.Hyperexponential",
    "hypoexponential": "hypoexponential.Hypoexponential",
    "exponential-sum": "exponential_sum.ExponentialSum",
    "phase-type": "phase_type.PhaseType",
    "inverse-gaussian": "inverse_gaussian.InverseGaussian",
    "gig": "gig.Gig",
    "lomax": "lomax.Lomax",
    "pareto": "pareto.Pareto",
    "emig": "emig.Emig",
    "lognormal": "lognormal.Lognormal",
    "weibull": "weibull.Weibull",
    "uniform": "uniform.Uniform",
    "discrete": "discrete.Discrete",
    "mixture": "mixture.Mixture",
    "samples": "samples.Samples",
}


def law_class(name: str) -> type[Law]:
    if name not in LAWS:
        raise unknown("law", name, LAWS, key="type")
    module, _, attribute = LAWS[name].partition(".")
    found: type[Law] = getattr(import_module(f"queuecli.laws.{module}"), attribute)
    return found
