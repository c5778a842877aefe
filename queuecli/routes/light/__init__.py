"""Routes for smooth laws whose transform reaches into the left half-plane."""

from queuecli.routes.light.branch_cut import BranchCut
from queuecli.routes.light.cramer_line import CramerLine
from queuecli.routes.light.first_instants import FirstInstants
from queuecli.routes.light.saddle_line import SaddleLine
from queuecli.routes.light.spectrum import Spectrum
from queuecli.routes.light.takacs_series import TakacsSeries
from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = (
    TakacsSeries,
    BranchCut,
    SaddleLine,
    CramerLine,
    Spectrum,
    FirstInstants,
)
