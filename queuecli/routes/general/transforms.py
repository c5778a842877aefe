"""The transforms of the basic variables on the right half-plane, in units of the law's mean."""

import numpy as np

from queuecli.numerics.arrays import EPS, Complexes
from queuecli.numerics.inversion import UNDERFLOW, Transformed
from queuecli.routes.general.kendall import kendall_roots
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable


def transformed(queue: Queue, variable: Variable, s: Complexes) -> Transformed:
    """At rows of points with one real part, the first of each row being real."""
    value, complement, error = _flat(queue, variable, s)
    return Transformed(value.reshape(s.shape), complement.reshape(s.shape), error.reshape(s.shape))


def _flat(queue: Queue, variable: Variable, rows: Complexes) -> Transformed:
    s = rows.ravel()
    is_fifo = variable is Variable.FIFO_DELAY
    z, g = (s, queue.law.transform(s)) if is_fifo else kendall_roots(queue, rows)
    error = queue.law.transform_error(z)
    # The remainder goes as z^2, and so is the first form to underflow.
    remainder_error = (error + UNDERFLOW) / np.abs(z)
    excess, rest = g.complement / z, g.remainder / z
    if is_fifo:  # Pollaczek and Khinchine
        ratio = queue.slack + queue.load * rest
        error = queue.slack * remainder_error / np.abs(ratio) ** 2
        return Transformed(queue.slack * excess / ratio, rest / ratio, error)
    slope = np.abs(queue.phi_slope(g))
    if variable is Variable.BUSY_PERIOD:
        return Transformed(g.value, g.complement, error / slope)
    if variable is Variable.LIFO_DELAY:  # the busy period that the rest of a service starts
        return Transformed(excess, rest, remainder_error * np.abs(s / z) / slope)
    # In GI/M/1, one minus the transform is s / z, and the transform is load (1 - g) / z.
    rounding = 4 * EPS * np.minimum(np.abs(queue.slack * z), queue.load)
    error = np.abs(s / z) * (queue.load * error + rounding) / (slope * np.abs(z))
    return Transformed(queue.load * excess, s / z, error)
