"""What the routes that integrate along vertical lines have in common."""

from abc import abstractmethod
from functools import cached_property

from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.light.integrand import Integrand
from queuecli.routes.light.inversion import Inversion
from queuecli.routes.route import Route


class LineRoute(Route):
    """A subclass names the integrand of each quantity. Each is set up when it is first needed."""

    def ccdf(self, t: Floats) -> Values:
        return self._ccdf(t / self.queue.law.mean)

    def cdf(self, t: Floats) -> Values:
        return self._cdf(t / self.queue.law.mean)

    def pdf(self, t: Floats) -> Values:
        mean = self.queue.law.mean
        return self._pdf(t / mean).times(1 / mean)

    @abstractmethod
    def ccdf_integrand(self) -> Integrand: ...

    @abstractmethod
    def cdf_integrand(self) -> Integrand: ...

    @abstractmethod
    def pdf_integrand(self) -> Integrand: ...

    @cached_property
    def _ccdf(self) -> Inversion:
        return Inversion(self.ccdf_integrand(), self.name)

    @cached_property
    def _cdf(self) -> Inversion:
        return Inversion(self.cdf_integrand(), self.name)

    @cached_property
    def _pdf(self) -> Inversion:
        return Inversion(self.pdf_integrand(), self.name)
