"""Routes that need only the transform on the right half-plane, so every law has them."""

from queuecli.routes.general.euler_inversion import EulerInversion
from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = (EulerInversion,)
