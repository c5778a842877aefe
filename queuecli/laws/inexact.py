"""Laws whose transform is known less closely than to the rounding of each of its forms."""

from typing import Protocol, runtime_checkable

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import Complexes, Floats


@runtime_checkable
class Inexact(Protocol):
    def transform_error(self, z: Complexes) -> Floats:
        """The absolute error that g, 1 - g and g - 1 + z have in common."""


def transform_error(law: Law, z: Complexes) -> Floats:
    return law.transform_error(z) if isinstance(law, Inexact) else np.zeros(z.size)
