"""Laws whose transform is known less closely than to the rounding of each of its forms."""

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, Complexes, Floats


def transform_error(law: Law, z: Complexes) -> Floats:
    """The absolute error that g, 1 - g and g - 1 + z have in common, by the law's own method."""
    # Not a runtime Protocol: on Python 3.11 that check costs as much as a small transform.
    error: Floats = law.transform_error(z) if hasattr(law, "transform_error") else np.zeros(z.size)
    return error


def power_roundings(law: Law, z: Complexes, size: Floats, sensitivity: Floats) -> Floats:
    """The roundings in an exponent built on the transform, and in the factor that goes with it.

    The exponent's parts add up to `size`, and an error in g moves the product `sensitivity` times
    as much.
    """
    error = transform_error(law, z)
    if hasattr(law, "slope_loss"):
        sensitivity = sensitivity + law.slope_loss(z)
    inherited = np.where(error > 0, sensitivity * error / EPS, 0.0)
    return law.transform_roundings / 2 * (2 + size) + inherited
