"""Routes for laws with atoms or kinks, which defeat a plain inversion along a contour."""

from queuecli.routes.kinked.atom_sums import FiniteSum
from queuecli.routes.kinked.extremes import DecayRate, Head
from queuecli.routes.kinked.flat_series import FlatFifo, StraddlingSums
from queuecli.routes.kinked.lattice import Lattice
from queuecli.routes.kinked.tapered import ShortLine, TaperedLine
from queuecli.routes.route import Route

ROUTES: tuple[type[Route], ...] = (
    Head,
    DecayRate,
    Lattice,
    ShortLine,
    FlatFifo,
    StraddlingSums,
    FiniteSum,
    TaperedLine,
)
