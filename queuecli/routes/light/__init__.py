"""Routes for smooth laws whose transform reaches into the left half-plane."""

from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = ()
