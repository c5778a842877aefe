"""Exit statuses. Python and Click both exit 1 on an error, which here means a difference only."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    DIFFERS = 1
    CANNOT_RUN = 2
    INACCURATE = 3
    INTERRUPTED = 130  # as the shell reports Ctrl-C
