"""The tails of queues: busy periods, waits and last departures, each value with its error.

The names in `__all__` are the public surface. They load on first use, so that the command line
can print its help without importing NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from queuecli.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = import_module("queuecli.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'queuecli' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*import_module("queuecli.api").__all__, "__version__"]
