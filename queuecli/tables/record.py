"""One computed value, with all that a reader needs to trust it."""

from collections.abc import Mapping
from typing import NamedTuple


class Record(NamedTuple):
    """The fields of a record in the JSON output, in their order.

    `value` is None where it does not exist, and `note` then says why. The errors are None for an
    approximation. The records of one case and method share their `parameters`.
    """

    scenario: str
    case: str | None
    parameters: Mapping[str, object]
    quantity: str
    at: float | None
    method: str
    value: float | None
    error: float | None = None
    log_value: float | None = None
    relative_error: float | None = None
    converged: bool = True
    route: str | None = None
    note: str | None = None
