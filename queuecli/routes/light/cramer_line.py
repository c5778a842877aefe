"""The FIFO delay, by inverting the Pollaczek-Khinchine transform just right of its pole.

That pole, the Cramer root, sets the tail's decay, so the terms are of the tail's own size. Each
kernel below is z times a transform, and `ratio` is phi(z) / z.
"""

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes
from queuecli.routes.light.integrand import Integrand
from queuecli.routes.light.line_route import LineRoute
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.singularities import cramer_root


class CramerLine(LineRoute):
    name = "cramer-line"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        law = queue.law
        return variable is Variable.FIFO_DELAY and law.decay_rate > 0 and not law.kinks().size

    def ccdf_integrand(self) -> Integrand:
        return Integrand(self.queue, _ccdf, self._singularity(), substituted=False)

    def pdf_integrand(self) -> Integrand:
        return Integrand(self.queue, _pdf, self._singularity(), substituted=False)

    def cdf_integrand(self) -> Integrand:
        return Integrand(self.queue, _cdf, 0.0, substituted=False)

    def _singularity(self) -> float:
        """Without a Cramer root, the first singularity is the law's own."""
        return cramer_root(self.queue) or -self.queue.law.decay_rate


def _ccdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    return g.remainder / z / ratio


def _pdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    return queue.slack * g.complement / ratio


def _cdf(queue: Queue, z: Complexes, g: Transform, ratio: Complexes) -> Complexes:
    return _pdf(queue, z, g, ratio) / z
