"""What to integrate along a vertical line, for each variable and quantity.

For the FIFO delay that is exp(t z) K(z), a plain Laplace inversion. For the others it is
exp(t phi(z)) K(z) / t, which is E k(t - X(t)) / t for the function k whose transform is K.
"""

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.numerics.quantity import Quantity
from queuecli.routes.kinked.contour import Integrand
from queuecli.routes.kinked.starts import Initial, Start, residual_work
from queuecli.routes.kinked.workload import Workload
from queuecli.routes.route import Variable


def integrand(
    start: Start, variable: Variable, quantity: Quantity, z: Complexes, g: Transform, h: Initial
) -> Integrand:
    """Its sizes also count the error of a transform that is known less closely than rounding."""
    found = _from_transform(start, variable, quantity, z, g, h)
    law = start.work.queue.law
    error = law.transform_error(z)
    if not error.any():
        return found
    slope_error = law.slope_error(z)
    exponent_size, kernel_size = found.exponent_size, found.kernel_size
    for moved in (
        g._replace(
            value=g.value + error, complement=g.complement - error, remainder=g.remainder + error
        ),
        g._replace(slope=g.slope + slope_error, remainder_slope=g.remainder_slope + slope_error),
    ):
        other = _from_transform(start, variable, quantity, z, moved, start.initial(moved))
        kernel_size = kernel_size + np.abs(other.kernel - found.kernel) / EPS
    if variable is not Variable.FIFO_DELAY:
        exponent_size = exponent_size + start.work.load * error / EPS
    return Integrand(found.exponent, exponent_size, found.kernel, kernel_size)


def _from_transform(
    start: Start, variable: Variable, quantity: Quantity, z: Complexes, g: Transform, h: Initial
) -> Integrand:
    work = start.work
    phi, phi_size = work.phi(z, g)
    if variable is Variable.FIFO_DELAY:
        parts, poles = _fifo(work, quantity, z, g, phi)
    elif variable is Variable.BUSY_PERIOD:
        parts, poles = _busy(start, quantity, z, g, h, phi)
    else:
        parts, poles = _emptiness(work, variable, quantity, z, g, phi)
    kernel = np.sum(parts, axis=0)
    size = np.abs(parts).sum(axis=0) + poles * np.abs(kernel) * phi_size / np.abs(phi) / 2
    size *= 1 + start.crowd  # a power of g has that many times its rounding
    if variable is Variable.FIFO_DELAY:
        return Integrand(z, np.abs(z), kernel, size)
    return Integrand(phi, phi_size, kernel, size)


# The terms of a kernel, and the power of phi that divides them.
_Kernel = tuple[list[Complexes], int]


def _fifo(
    work: Workload, quantity: Quantity, z: Complexes, g: Transform, phi: Complexes
) -> _Kernel:
    """Pollaczek and Khinchine's formula, for the customers who wait."""
    if quantity is Quantity.CCDF:
        return [g.remainder / z / phi], 1
    density = work.slack * g.complement / phi
    return [density if quantity is Quantity.PDF else density / z], 1


def _busy(
    start: Start, quantity: Quantity, z: Complexes, g: Transform, h: Initial, phi: Complexes
) -> _Kernel:
    """Kendall's equation inverted in z, and integrated by parts once."""
    if quantity is Quantity.PDF:
        return [-h.slope], 0
    if quantity is Quantity.CCDF:
        return [part / phi / phi for part in start.tail_parts(z, g, h, phi)], 2
    return [h.value * start.work.queue.phi_slope(g) / phi / phi, -h.slope / phi], 2


def _emptiness(
    work: Workload,
    variable: Variable,
    quantity: Quantity,
    z: Complexes,
    g: Transform,
    phi: Complexes,
) -> _Kernel:
    """The chance of an empty system is E (t - X)^+ / t, whose kernel is 1 / z^2."""
    dual = variable is Variable.GIM1_BUSY_PERIOD
    load = work.load if dual else 1.0  # a delay's probabilities are divided by the load
    if quantity is Quantity.PDF:
        return [load * residual_work(z, g)[0] / z / z], 0
    if quantity is Quantity.CDF:
        ratio = g.complement / z
        terms = [2 * ratio, g.slope, -work.load * ratio**2]
        return [load * term / phi / phi for term in terms], 2
    if dual:
        return [1 / z / z], 0
    # Less the limit 1 - load, which takes the pole at 0 with it.
    ratio = g.remainder / z
    terms = [work.load * ratio**2, 2 * work.slack * ratio, -work.slack * g.remainder_slope]
    return [term / phi / phi for term in terms], 2
