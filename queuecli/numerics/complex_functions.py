"""Elementary functions of complex arrays, from real ones that NumPy runs in vector registers.

They are several times faster than the complex library's on long arrays, and as accurate.
"""

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Complexes

# Below this many points, the cost is that of the calls, and the library needs fewest.
_FEW_POINTS = 128


def log1p(z: Complexes) -> Complexes:
    """log(1 + z). NumPy's own loses digits near 0."""
    if z.size < _FEW_POINTS:
        return special.log1p(z)
    x, y, shifted = z.real, z.imag, 1 + z
    logs = np.empty_like(z)
    with np.errstate(all="ignore"):
        near_zero = np.log1p(x * (2 + x) + y * y) / 2
        logs.real = np.where(np.abs(z) < 0.5, near_zero, np.log(np.abs(shifted)))
    logs.imag = np.arctan2(y, shifted.real)
    return logs


def exp(z: Complexes) -> Complexes:
    if z.size < _FEW_POINTS:
        return np.exp(z)
    tangent = np.tan(z.imag / 2)
    square = tangent * tangent
    scale = np.exp(z.real.copy()) / (1 + square)
    result = np.empty_like(z)
    result.real, result.imag = scale * (1 - square), scale * (2 * tangent)
    return result


def exp_and_expm1(z: Complexes) -> tuple[Complexes, Complexes]:
    if z.size < _FEW_POINTS:
        return np.exp(z), special.expm1(z)
    x, tangent = z.real.copy(), np.tan(z.imag / 2)
    modulus = np.exp(x)
    imaginary = modulus * (2 * tangent / (1 + tangent * tangent))
    shortfall = imaginary * tangent  # modulus (1 - cos)
    whole, change = np.empty_like(z), np.empty_like(z)
    whole.real, change.real = modulus - shortfall, np.expm1(x) - shortfall
    whole.imag = change.imag = imaginary
    return whole, change
