"""Chooses and chains the inversions of one transform."""

from queuecli.routes.derived.curves import Curves, best_of
from queuecli.routes.derived.inversion import Inversion, Subject
from queuecli.routes.derived.lattice_inversion import LatticeInversion
from queuecli.routes.derived.transforms import Transformer
from queuecli.routes.queue import Queue

# For one octave of times: the most terms of the law's transform, and the most nodes.
_BUDGET = 2**22
_MOST_NODES = 2**15
_TERMS_WITHOUT_ATOMS = 4
_MOST_TERMS = 1000  # beyond which a law condenses its atoms


def inverted(
    queue: Queue,
    transform: Transformer,
    route: str,
    *,
    singularity: float,
    goal: float,
    cost: int,
    span: float = 0.0,
    jumps: bool = False,
) -> Curves:
    """The curves, for times above 0, of a variable with no atom at 0.

    `singularity` is the transform's rightmost, or 0. One value of it takes `cost` of the law's.
    `span` is that of a lattice on which the variable's ccdf `jumps`, or else has its kinks.
    """
    terms = _TERMS_WITHOUT_ATOMS + min(queue.law.atoms()[0].size, _MOST_TERMS)
    subject = Subject(queue, transform, route, jumps, min(_BUDGET // (cost * terms), _MOST_NODES))
    shifts = (singularity, 0.0) if singularity else (0.0,)
    on_lattice = [LatticeInversion(subject, shift, span) for shift in shifts if span]
    anywhere = best_of(*(Inversion(subject, shift, goal) for shift in shifts), goal=goal)
    if not on_lattice:
        return anywhere
    # Whatever digits the lattice gives, a truncated series would give fewer.
    return best_of(best_of(*on_lattice, goal=goal), anywhere, goal=1.0)
