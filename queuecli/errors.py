"""What can go wrong, by kind. The command line decides what each kind does to the exit status."""

from collections.abc import Iterable
from difflib import get_close_matches


class QueueError(Exception):
    """A failure whose message is meant for the user."""


class InputError(QueueError, ValueError):
    """The input is invalid. The message names the cause and the remedy.

    `key` is the argument at fault, if there is one; a scenario's reader finds its line by it.
    """

    def __init__(self, message: str, *, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class OverloadError(InputError):
    """The load is 1 or more, so the queue has no steady state."""


class UndefinedError(QueueError):
    """The input is valid but the value does not exist, like an approximation without its root."""


def unknown(kind: str, name: object, known: Iterable[str], *, key: str | None = None) -> InputError:
    """The error for a name that is not among `known`, with the nearest one that is."""
    choices = list(known)
    nearest = get_close_matches(str(name), choices, n=1)
    hint = f"did you mean {nearest[0]!r}? Choose" if nearest else "choose"
    return InputError(f"unknown {kind} {name!r}; {hint} from {', '.join(choices)}", key=key)
