"""The public functions and classes. Each loads on first use, since a run needs few of them."""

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
    _BESIDE_THE_CATALOG = [
        "laws.from_transform.FromTransform",
        "approximations.tail_parameters.TailParameters",
        "errors.InputError",
        "errors.OverloadError",
        "errors.QueueError",
        "errors.UndefinedError",
        "estimate.Estimate",
        "models.busy_period.busy_period",
        "models.explicit_wait.explicit_wait",
        "models.last_departure.last_departure",
        "models.waiting.waiting_time",
    ]

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from queuecli.laws.catalog import LAWS  # it loads NumPy

        paths = [*_BESIDE_THE_CATALOG, *(f"laws.{path}" for path in LAWS.values())]
        module = next(path.rpartition(".")[0] for path in paths if path.endswith(f".{name}"))
        globals()[name] = getattr(import_module(f"queuecli.{module}"), name)
        return globals()[name]
