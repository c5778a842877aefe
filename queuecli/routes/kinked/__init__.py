"""Routes for laws with atoms or kinks, which defeat inversion along a contour."""

from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = ()
