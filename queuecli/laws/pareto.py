"""Pareto's law, which starts at a minimum."""

from queuecli.errors import InputError
from queuecli.laws.checks import positive
from queuecli.laws.lomax import Lomax
from queuecli.laws.shifted import Shifted


class Pareto(Shifted):
    """P(S > x) = (minimum / x)^shape for x above `minimum`, as in SciPy."""

    name = "pareto"

    def __init__(self, *, shape: float, minimum: float | None = None) -> None:
        if minimum is None:
            raise InputError(
                "pareto needs a minimum, since its ccdf is (minimum/x)^shape; the law that starts"
                " at 0, with ccdf (1 + x/scale)^-shape, is lomax",
                key="type",
            )
        self.shape, self.minimum = positive("shape", shape), positive("minimum", minimum)
        super().__init__(Lomax(shape=self.shape, scale=self.minimum), self.minimum)
        self.name = Pareto.name  # type: ignore[misc]

    def parameters(self) -> dict[str, object]:
        return {"shape": self.shape, "minimum": self.minimum}

    def describe(self) -> str:
        return (
            f"pareto (shape {self.shape:.10g}, minimum {self.minimum:.10g}),"
            " with ccdf (minimum/x)^shape"
        )
