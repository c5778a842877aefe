"""Array types and machine constants."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

EPS = 2.0**-52
SMALLEST_NORMAL = 2.0**-1022
