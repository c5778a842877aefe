"""The entry point. It imports nearly nothing, so that Ctrl-C is handled from the first moment."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from queuecli.cli.status import Exit


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the process's own command line, or else `arguments`, and give the exit status."""
    if arguments is None:
        arguments = sys.argv[1:]
        _tune_process()
    try:
        from queuecli.cli.program import run

        return int(run(list(arguments)))
    except KeyboardInterrupt:
        return int(Exit.INTERRUPTED)


def _tune_process() -> None:
    # The matrices here are small: a pool of BLAS threads only slows the start, and --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and records make many objects and few cycles. Searching them often, and again at
    # exit, costs over a tenth of a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
