"""Shares numbered tasks among processes, and gives their results in order."""

import multiprocessing
import pickle
import signal
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from queuecli.errors import QueueError

_T = TypeVar("_T")
_LARGEST_BATCH = 50  # tasks in one message: few enough for even shares and a lively progress bar
_MOST_PROCESSES = 256


def in_processes(task: Callable[[int], _T], count: int, jobs: int) -> Generator[_T, None, None]:
    """task(0), task(1), ... The first error in that order is raised, as it would be in a loop.

    Task 0 runs here, so that bad input starts no process, and so that the workers receive the
    task with whatever files it has read. However this generator ends, its workers are killed.
    """
    yield task(0)
    jobs = min(jobs, count - 1, _MOST_PROCESSES)
    size = max(1, min(_LARGEST_BATCH, count // (8 * jobs)))
    batches = [range(start, min(start + size, count)) for start in range(1, count, size)]
    with _workers(jobs) as connections:
        try:
            pickled = pickle.dumps(task)
            for connection in connections:
                connection.send_bytes(pickled)
            for outcome in _in_order(connections, batches):
                if isinstance(outcome, Exception):
                    raise outcome
                yield from outcome
        except (EOFError, ConnectionError):
            raise QueueError(
                "a worker process died, perhaps for lack of memory; try fewer --jobs"
            ) from None


def _in_order(connections: list[Connection], batches: list[range]) -> Iterator[Any]:
    unsent = iter(batches)
    running: dict[Any, range] = {}
    finished: dict[range, Any] = {}

    def give_work(connection: Connection) -> None:
        if batch := next(unsent, None):
            connection.send(batch)
            running[connection] = batch

    for connection in connections:
        give_work(connection)
    for batch in batches:
        while batch not in finished:
            for ready in wait(list(running)):
                assert isinstance(ready, Connection)
                finished[running.pop(ready)] = ready.recv()
                give_work(ready)
        yield finished.pop(batch)


@contextmanager
def _workers(count: int) -> Iterator[list[Connection]]:
    # A forked child could inherit a lock held by the progress bar's thread.
    context = multiprocessing.get_context("spawn")
    processes, connections = [], []
    try:
        for _ in range(count):
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs,), daemon=True)
            with _interrupts_ignored():
                process.start()
                processes.append(process)
            theirs.close()
            connections.append(ours)
        yield connections
    finally:
        for process in processes:
            process.kill()
        for process in processes:
            process.join()
        for connection in connections:
            connection.close()


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """A child inherits this, so Ctrl-C cannot make it print a traceback, even as it starts."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(connection: Connection) -> None:
    with suppress(EOFError, ConnectionError):  # the parent has gone
        task = pickle.loads(connection.recv_bytes())
        while True:
            batch = connection.recv()
            outcome: object
            try:
                outcome = [task(index) for index in batch]
            except Exception as error:
                outcome = error
            connection.send(outcome)
