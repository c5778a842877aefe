"""Busy periods and the LIFO delay, by integration past the saddle of exp(t phi(z)).

A transform F(s) that is known through the root z of phi(z) = s has the inverse

    1 / (2 pi i t) * integral of exp(t phi(z)) (-dF/dz) dz,

so Kendall's equation is never solved (Blanc 2002). Each kernel below is z^2 (-dF/dz), arranged so
that nothing cancels or overflows. `ratio` is phi(z) / z.
"""

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes
from queuecli.routes.light.integrand import Integrand
from queuecli.routes.light.line_route import LineRoute
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.singularities import cramer_root, saddle_point


class SaddleLine(LineRoute):
    """It also answers for a law with kinks, at times late enough for them to have faded."""

    name = "saddle-line"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        if variable is Variable.FIFO_DELAY or queue.law.kinks().size:
            return False
        # The dual's saddle lies right of 0, where every transform converges.
        return queue.law.decay_rate > 0 or variable is Variable.GIM1_BUSY_PERIOD

    def ccdf_integrand(self) -> Integrand:
        if self.variable is Variable.LIFO_DELAY:
            return Integrand(self.queue, _lifo_ccdf, self._lowest_point(), cancelled=_lifo_loss)
        kernel = _busy_ccdf if self.variable is Variable.BUSY_PERIOD else _gim1_ccdf
        return Integrand(self.queue, kernel, self._lowest_point())

    def pdf_integrand(self) -> Integrand:
        if self.variable is Variable.BUSY_PERIOD:
            return Integrand(self.queue, _busy_pdf, self._lowest_point(), follows_g=True)
        kernel = _lifo_pdf if self.variable is Variable.LIFO_DELAY else _gim1_pdf
        return Integrand(self.queue, kernel, self._lowest_point())

    def cdf_integrand(self) -> Integrand:
        """A cdf has a pole at s = 0, and its lines pass to the right of that."""
        if self.variable is Variable.BUSY_PERIOD:
            return Integrand(self.queue, _busy_cdf, 0.0, follows_g=True)
        if self.variable is Variable.LIFO_DELAY:
            return Integrand(self.queue, _lifo_cdf, 0.0)
        return Integrand(self.queue, _gim1_cdf, cramer_root(self.queue) or self.queue.load)

    def _lowest_point(self) -> float:
        """Without a saddle, phi is least at the transform's own singularity."""
        return saddle_point(self.queue) or -self.queue.law.decay_rate


def _busy_ccdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = (1 - g) / phi; Blanc's (36)."""
    return _lifo_pdf(queue, z, g, ratio) / (ratio * ratio)


def _busy_pdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = g; Blanc's (38)."""
    return -g.slope * z * z


def _busy_cdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = g / phi."""
    return (g.value * queue.phi_slope(g) / ratio - z * g.slope) / ratio


def _lifo_ccdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = (g - 1 + z) / (z phi), from (2.7) of Abate and Whitt (1997)."""
    excess = g.remainder / z
    numerator = queue.load * excess * excess + queue.slack * (2 * excess - g.remainder_slope)
    return numerator / (ratio * ratio)


def _lifo_loss(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """The first-order terms of that kernel, which cancel near z = 0."""
    return 2 * queue.slack * g.remainder_slope / (ratio * ratio)


def _lifo_pdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = (1 - g) / z; (3.8) of Abate and Whitt (1997)."""
    return np.where(np.abs(z) < 1, z * g.remainder_slope - g.remainder, g.complement + z * g.slope)


def _lifo_cdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = (1 - g) / (z phi)."""
    # For the dual at a low rho, the slack would cancel against the load.
    slope = np.where(np.abs(z) < 1, queue.phi_slope(g), 1 + queue.load * g.slope)
    return (_lifo_pdf(queue, z, g, ratio) + g.complement * slope / ratio) / ratio / z


def _gim1_ccdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = 1 / z; Blanc's (43)."""
    return np.ones_like(z)


def _gim1_pdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """Blanc's (46). The dual's load is the service rate."""
    return queue.load * _lifo_pdf(queue, z, g, ratio)


def _gim1_cdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    """F = 1 / phi - 1 / z."""
    return queue.load * _lifo_cdf(queue, z, g, ratio)
