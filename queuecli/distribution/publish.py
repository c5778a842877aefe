"""Turns working values into the `Estimate` that a user gets."""

import math

import numpy as np

from queuecli.estimate import Estimate
from queuecli.numerics.arrays import SMALLEST_NORMAL
from queuecli.numerics.values import Values


def publish(
    values: Values, shape: tuple[int, ...], tolerance: float, *, probability: bool = False
) -> Estimate:
    """Shape the values, keep a probability within [0, 1], and mark what misses the tolerance."""
    value, logs, relative = values.value, values.log_value, values.relative_error
    # Below the normal range, doubles are too coarse to hold the relative error.
    error = values.error + np.where(np.isfinite(logs) & (value < SMALLEST_NORMAL), math.ulp(0), 0)
    if probability:
        value, logs, error = np.minimum(value, 1.0), np.minimum(logs, 0.0), np.minimum(error, 1.0)
    converged = relative <= tolerance
    notes = np.full(value.size, None, dtype=object)
    notes[np.isinf(value) & np.isfinite(logs)] = "finite, but too large for a double: see log_value"
    if not converged.all():
        missed = np.flatnonzero(~converged)
        notes[missed] = [_why_missed(values.route[i], relative[i], tolerance) for i in missed]
    return Estimate(
        value=value.reshape(shape)[()],
        error=error.reshape(shape)[()],
        log_value=logs.reshape(shape)[()],
        relative_error=relative.reshape(shape)[()],
        converged=converged.reshape(shape)[()],
        routes=values.route.reshape(shape)[()],
        notes=notes.reshape(shape)[()],
    )


def _why_missed(route: str, relative_error: float, tolerance: float) -> str:
    if relative_error == math.inf:
        return "no route gives a correct digit for this law at this point"
    if relative_error >= 1:
        return f"the value is lost in the error of the {route} route, so only its size is bounded"
    return f"the best route for this law, {route}, cannot reach the tolerance of {tolerance:g} here"
