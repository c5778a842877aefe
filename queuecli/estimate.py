"""A number, or an array of them, that travels with its error and the route that made it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate:
    """Values shaped like the points asked for; one point gives NumPy scalars.

    Errors are estimates, not proofs, and are None for an approximation. `log_value` is the
    natural logarithm of the magnitude: with `relative_error`, it keeps a value that underflows.
    `converged` says that the error is within the tolerance; `notes` says why not, or what else a
    reader should know about a point.
    """

    value: NDArray[np.float64]
    error: NDArray[np.float64] | None
    log_value: NDArray[np.float64] = field(repr=False)
    relative_error: NDArray[np.float64] | None = field(repr=False)
    converged: NDArray[np.bool_]
    routes: NDArray[np.object_] = field(repr=False)
    notes: NDArray[np.object_] = field(repr=False)

    @property
    def route(self) -> str:
        """The route's name; where points took different routes, their names joined by commas."""
        return ", ".join(dict.fromkeys(np.ravel(self.routes).tolist()))

    def __float__(self) -> float:
        return float(np.asarray(self.value).item())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.value, dtype=dtype) if copy else np.asarray(self.value, dtype=dtype)
