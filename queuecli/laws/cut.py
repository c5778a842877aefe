"""What a heavy-tailed law can tell about its transform g on the negative axis.

All of it is for S / E[S], like the transform itself.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, Floats

# Paths of descent leave a saddle within pi/4 of the vertical; this is the middle of that range.
WIDEST_TILT = math.pi / 8


class Jump(NamedTuple):
    """J(x) = -Im g(-x + i0) / pi, which is far too small to be read off g and may underflow."""

    log_size: Floats  # log J
    elasticity: Floats  # x J'(x) / J(x)


class Cut(NamedTuple):
    """A promise that `transform` also holds from -`length` + 0j to 0, and above that stretch.

    It holds as far left as the ray that leaves -`length` at `tilt` from the vertical, and has no
    singularity there. On the axis itself only its real parts are used.
    """

    jump: Callable[[Floats], Jump]
    length: float  # about where the jump stops being small beside g
    tilt: float = WIDEST_TILT
    error: float = 40 * EPS  # of the transform there, relative


@runtime_checkable
class HasCut(Protocol):
    def cut(self) -> Cut | None: ...


@runtime_checkable
class HasClearRay(Protocol):
    """A light-tailed law that can be mixed with one that has a cut."""

    def clear_tilt(self) -> float:
        """The tilt up to which `transform` holds, and stays bounded, on a ray from -decay_rate."""


def cut_of(law: Law) -> Cut | None:
    return law.cut() if isinstance(law, HasCut) else None


def tilt_for(scv: float) -> float:
    """A tilt along which the transform of a law with one peak stays bounded.

    At height y on the ray, log |g| is about tilt * y - scv * y^2 / 2.
    """
    return min(WIDEST_TILT, math.sqrt(scv))
