"""Routes for smooth laws whose transform reaches into the left half-plane."""

from queuecli.routes.light.cramer_line import CramerLine
from queuecli.routes.light.saddle_line import SaddleLine
from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = (SaddleLine, CramerLine)
