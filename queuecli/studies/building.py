"""From a case's settings to its law and its distribution, through the public functions."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from queuecli import api
from queuecli.distribution.exact import Distribution
from queuecli.errors import InputError
from queuecli.laws.catalog import law_class
from queuecli.laws.law import Law
from queuecli.laws.shifted import Shifted
from queuecli.numerics.arrays import Floats
from queuecli.scenarios.changes import Settings
from queuecli.scenarios.keys import Role, keys_of
from queuecli.scenarios.laws import LawSpec, has_scale
from queuecli.studies.bootstrap import bootstrap_interval

if TYPE_CHECKING:
    from queuecli.measured.counts import Counts

_FUNCTIONS = {
    "busy-period": "busy_period",
    "lifo": "waiting_time",
    "wait": "waiting_time",
    "explicit-wait": "explicit_wait",
    "last-departure": "last_departure",
}
_LOAD_KEYS = ("rho", "arrival_rate", "one_minus_rho")
_LAWS_KEPT = 64  # enough for the inner axis of a sweep; a law may hold tables of its own


class Builder:
    """Builds the distributions of one scenario, reading each of its files once."""

    def __init__(self, model: str) -> None:
        self.on_resample: Callable[[], None] | None = None
        self._model = model
        self._inputs = [name for name, key in keys_of(model).items() if key.role is Role.INPUT]
        self._laws: dict[str, Law] = {}
        self._samples: dict[str, Law] = {}
        self._counts: dict[str, Counts] = {}

    def service(self, settings: Settings) -> Law:
        if "service" not in settings:
            raise InputError(
                "the service time's law is missing; add `service: {type: gamma, shape: 2, mean: 1}`"
                " or the flag --service gamma:shape=2,mean=1"
            )
        return self.law(settings["service"], "service")

    def distribution(self, settings: Settings, service: Law) -> Distribution:
        # The last distribution may be a reference cycle of a few objects with large arrays, which
        # the collector, counting only objects, would let pile up over hundreds of cases.
        gc.collect(0)
        arguments = self.inputs(settings)
        arguments["service"] = service
        if "interarrival" in arguments:
            _check_interarrival(settings)
            arguments["interarrival"] = self.law(settings["interarrival"], "interarrival")
        if counts := self._counts_of(settings):
            arguments["rates"] = counts.pieces
        built: Distribution = getattr(api, _FUNCTIONS[self._model])(**arguments)
        return built

    def interval(
        self, settings: Settings, compute: Callable[[Law], Floats]
    ) -> tuple[Floats, Floats]:
        """The bootstrap interval, as the settings ask for it, of what `compute` gives."""
        return bootstrap_interval(
            self.service(settings),
            compute,
            resamples=settings["bootstrap"],
            seed=settings.get("seed", 0),
            on_resample=self.on_resample,
        )

    def inputs(self, settings: Settings) -> dict[str, Any]:
        return {name: settings[name] for name in self._inputs if name in settings}

    def notes(self, settings: Settings) -> tuple[str, ...]:
        """What the reader of a file of counts has to say."""
        counts = self._counts_of(settings)
        return counts.remarks if counts else ()

    def law(self, spec: LawSpec, key: str) -> Law:
        parameters = {
            name: value for name, value in spec.items() if name not in ("shift", "weight")
        }
        kept = self._samples if "file" in spec else self._laws
        identity = repr(parameters)
        with _under(key):
            if identity not in kept:
                if len(self._laws) >= _LAWS_KEPT:
                    del self._laws[next(iter(self._laws))]
                kept[identity] = self._construct(parameters)
            return Shifted(kept[identity], spec["shift"]) if spec.get("shift") else kept[identity]

    def _construct(self, parameters: dict[str, Any]) -> Law:
        if "type" not in parameters:
            raise InputError("a law needs its type; add `type:`")
        if components := parameters.get("components"):
            parameters["weights"] = [component.get("weight") for component in components]
            parameters["components"] = [
                self.law(component, f"components.{index}")
                for index, component in enumerate(components)
            ]
        law: Law = law_class(parameters.pop("type"))(**parameters)
        return law

    def _counts_of(self, settings: Settings) -> "Counts | None":
        if not isinstance(rates := settings.get("rates"), Mapping):
            return None
        from queuecli.measured.counts import read_counts

        if repr(rates) not in self._counts:
            options = dict(rates)
            with _under("rates"):
                if "file" not in options:
                    raise InputError("name the file of counts with `file`")
                self._counts[repr(rates)] = read_counts(options.pop("file"), **options)
        return self._counts[repr(rates)]


@contextmanager
def _under(key: str) -> Iterator[None]:
    """An error's key is relative to the law or file; make it a dotted key of the scenario."""
    try:
        yield
    except InputError as error:
        inner = f"{key}.{error.key}" if error.key else key
        raise type(error)(f"{key}: {error}", key=inner) from None


def _check_interarrival(settings: Settings) -> None:
    load = next((key for key in _LOAD_KEYS if key in settings), None)
    if load and has_scale(settings["interarrival"]):
        raise InputError(
            f"interarrival has a scale of its own, which already sets the load; remove {load},"
            " or leave the law's scale out",
            key=load,
        )
    if not load and not has_scale(settings["interarrival"]):
        raise InputError(
            "interarrival has no scale; give its mean, or add rho or arrival_rate",
            key="interarrival",
        )
