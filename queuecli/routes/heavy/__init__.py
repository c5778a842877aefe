"""Routes for laws whose transform has a branch point at 0."""

from queuecli.routes.heavy.cut_and_ray import CutAndRay
from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = (CutAndRay,)
