"""The public functions and classes."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Deterministic",
    "Discrete",
    "Emig",
    "Erlang",
    "Estimate",
    "Exponential",
    "ExponentialSum",
    "FromTransform",
    "Gamma",
    "Gig",
    "Hyperexponential",
    "Hypoexponential",
    "InputError",
    "InverseGaussian",
    "Lognormal",
    "Lomax",
    "Mixture",
    "OverloadError",
    "Pareto",
    "PhaseType",
    "QueueError",
    "Samples",
    "TailParameters",
    "UndefinedError",
    "Uniform",
    "Weibull",
    "busy_period",
    "explicit_wait",
    "last_departure",
    "waiting_time",
]

if TYPE_CHECKING:
    from queuecli.approximations.tail_parameters import TailParameters
    from queuecli.errors import InputError, OverloadError, QueueError, UndefinedError
    from queuecli.estimate import Estimate
    from queuecli.laws.deterministic import Deterministic
    from queuecli.laws.discrete import Discrete
    from queuecli.laws.emig import Emig
    from queuecli.laws.exponential import Exponential
    from queuecli.laws.exponential_sum import ExponentialSum
    from queuecli.laws.from_transform import FromTransform
    from queuecli.laws.gamma import Erlang, Gamma
    from queuecli.laws.gig import Gig
    from queuecli.laws.hyperexponential import Hyperexponential
    from queuecli.laws.hypoexponential import Hypoexponential
    from queuecli.laws.inverse_gaussian import InverseGaussian
    from queuecli.laws.lognormal import Lognormal
    from queuecli.laws.lomax import Lomax
    from queuecli.laws.mixture import Mixture
    from queuecli.laws.pareto import Pareto
    from queuecli.laws.phase_type import PhaseType
    from queuecli.laws.samples import Samples
    from queuecli.laws.uniform import Uniform
    from queuecli.laws.weibull import Weibull
    from queuecli.models.busy_period import busy_period
    from queuecli.models.explicit_wait import explicit_wait
    from queuecli.models.last_departure import last_departure
    from queuecli.models.waiting import waiting_time
else:
    _HOMES = {
        "TailParameters": "queuecli.approximations.tail_parameters",
        "InputError": "queuecli.errors",
        "OverloadError": "queuecli.errors",
        "QueueError": "queuecli.errors",
        "UndefinedError": "queuecli.errors",
        "Estimate": "queuecli.estimate",
        "Deterministic": "queuecli.laws.deterministic",
        "Discrete": "queuecli.laws.discrete",
        "Emig": "queuecli.laws.emig",
        "Exponential": "queuecli.laws.exponential",
        "ExponentialSum": "queuecli.laws.exponential_sum",
        "FromTransform": "queuecli.laws.from_transform",
        "Erlang": "queuecli.laws.gamma",
        "Gamma": "queuecli.laws.gamma",
        "Gig": "queuecli.laws.gig",
        "Hyperexponential": "queuecli.laws.hyperexponential",
        "Hypoexponential": "queuecli.laws.hypoexponential",
        "InverseGaussian": "queuecli.laws.inverse_gaussian",
        "Lognormal": "queuecli.laws.lognormal",
        "Lomax": "queuecli.laws.lomax",
        "Mixture": "queuecli.laws.mixture",
        "Pareto": "queuecli.laws.pareto",
        "PhaseType": "queuecli.laws.phase_type",
        "Samples": "queuecli.laws.samples",
        "Uniform": "queuecli.laws.uniform",
        "Weibull": "queuecli.laws.weibull",
        "busy_period": "queuecli.models.busy_period",
        "explicit_wait": "queuecli.models.explicit_wait",
        "last_departure": "queuecli.models.last_departure",
        "waiting_time": "queuecli.models.waiting",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(name)
        return getattr(import_module(_HOMES[name]), name)
