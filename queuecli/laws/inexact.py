"""Laws whose transform is known less closely than to the rounding of each of its forms."""

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import Complexes, Floats


def transform_error(law: Law, z: Complexes) -> Floats:
    """The absolute error that g, 1 - g and g - 1 + z have in common, by the law's own method."""
    # Not a runtime Protocol: on Python 3.11 that check costs as much as a small transform.
    error: Floats = law.transform_error(z) if hasattr(law, "transform_error") else np.zeros(z.size)
    return error
