"""Chooses and chains the inversions of a transform."""

from dataclasses import dataclass

from queuecli.numerics.filtered_series import FEWEST_NODES
from queuecli.routes.derived.curves import Curves, best_of
from queuecli.routes.derived.inversion import Inversion, Subject
from queuecli.routes.derived.lattice_inversion import LatticeInversion
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.derived.transforms import Transformer
from queuecli.routes.queue import Queue

_BUDGET = 2**23  # terms of the law's transform, for one octave of times
_TERMS_WITHOUT_ATOMS = 4
_OVERDRAFT = 8  # times the budget, for a value that would otherwise miss its tolerance
# With more atoms the transform is a stand-in's, whose own kinks more nodes would find.
MOST_EXACT_ATOMS = 1000
_CLOSE_GOAL = 1e-4
_MOST_NODES = 2**14
_STAND_IN_NODES = 4 * FEWEST_NODES


@dataclass(frozen=True, kw_only=True)
class Inverter:
    """Gives the curves, for times above 0, of a variable with no atom at 0."""

    queue: Queue
    singularity: float  # the transform's rightmost, or 0
    goal: float
    cost: int  # the values of the law's transform that one value of this one takes
    route: str = "fourier"
    jumps: bool = False  # as in `Subject`

    def anywhere(self, transform: Transformer) -> Curves:
        subject = self._subject(transform)
        lines = (Inversion(subject, shift, self.goal) for shift in self._shifts)
        return best_of(*lines, goal=self.goal)

    def on_lattice(self, transform: Transformer, otherwise: Curves) -> Curves:
        """For a variable whose jumps or kinks lie on the law's lattice, if the law has one."""
        subject, span = self._subject(transform), Roughness(self.queue.law).span
        if not span or self._atoms > MOST_EXACT_ATOMS:
            return otherwise
        # A series that must meet a close goal would spend these nodes too.
        nodes = subject.most_nodes // 2 if self.goal < _CLOSE_GOAL else 0
        subject = subject._replace(usual_nodes=max(subject.usual_nodes, nodes))
        lines = (LatticeInversion(subject, shift, span) for shift in self._shifts)
        # Whatever digits the lattice gives, a truncated series would give fewer.
        return best_of(best_of(*lines, goal=self.goal), otherwise, goal=1.0)

    @property
    def _shifts(self) -> tuple[float, ...]:
        return (self.singularity, 0.0) if self.singularity else (0.0,)

    def _subject(self, transform: Transformer) -> Subject:
        terms = _TERMS_WITHOUT_ATOMS + min(self._atoms, MOST_EXACT_ATOMS)
        most = _MOST_NODES if self._atoms <= MOST_EXACT_ATOMS else _STAND_IN_NODES
        usual = min(max(_BUDGET // (self.cost * terms), FEWEST_NODES), most)
        most = min(_OVERDRAFT * usual, most)
        return Subject(self.queue, transform, self.route, self.jumps, usual, most)

    @property
    def _atoms(self) -> int:
        return self.queue.law.atoms()[0].size
