"""Inputs that every model checks, and reports back, in the same way."""

from queuecli.errors import InputError
from queuecli.laws.checks import positive
from queuecli.laws.law import Law
from queuecli.routes.queue import Queue

DEFAULT_TOLERANCE = 1e-8


def resolve_tolerance(given: float | None, default: float = DEFAULT_TOLERANCE) -> float:
    if given is None:
        return default
    if positive("tolerance", given) >= 1:
        raise InputError(
            f"tolerance is a relative error, so it must be below 1, not {given:g}", key="tolerance"
        )
    return float(given)


def law_parameters(key: str, law: Law) -> dict[str, object]:
    """A law's type and resolved parameters, under dotted keys such as `service.shape`."""
    return {
        f"{key}.{name}": value for name, value in {"type": law.name, **law.parameters()}.items()
    }


def queue_parameters(queue: Queue) -> dict[str, object]:
    return {
        "rho": queue.load,
        "one_minus_rho": queue.slack,
        "arrival_rate": queue.arrival_rate,
        **law_parameters("service", queue.law),
    }
