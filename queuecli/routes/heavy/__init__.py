"""Routes for laws whose transform has a branch point at 0."""

from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = ()
