"""Who renders the pieces, and how their results are written in order."""

import collections
import os
import threading
from collections.abc import Callable, Iterable
from typing import Protocol

from smtdiac.errors import SmtdiacError
from smtdiac.formats.pieces import Marker, Piece, render


class WorkerLostError(SmtdiacError):
    """The process that had a piece died. Other pieces can still be marked."""


class Workers(Protocol):
    def count(self) -> int:
        """How many pieces can be marked at the same time."""

    def submit(self, piece: Piece) -> Callable[[], bytes]:
        """Starts on a piece. The function returned waits for the result."""

    def close(self) -> None:
        """Drops the work that is left. Whoever waits for it gets an error."""


class ThisProcess:
    def __init__(self, marker: Marker) -> None:
        self._marker = marker

    def count(self) -> int:
        return 1

    def submit(self, piece: Piece) -> Callable[[], bytes]:
        result = render(piece, self._marker)
        return lambda: result

    def close(self) -> None:
        pass


def local_workers(marker: Marker, jobs: int) -> Workers:
    """`jobs` processes on this machine, or one for each core if it is 0."""
    jobs = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    if jobs == 1:
        return ThisProcess(marker)
    from smtdiac.batch.processes import Processes

    return Processes(marker, jobs)


def write_pieces(
    pieces: Iterable[Piece], workers: Workers, write: Callable[[bytes], object], ahead: Callable[[], int]
) -> None:
    """Renders and writes the pieces in order, with at most `ahead()` of them under way."""
    if isinstance(workers, ThisProcess):
        for piece in pieces:
            write(workers.submit(piece)())
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    intact = threading.Event()
    intact.set()

    def write_result(result: Callable[[], bytes]) -> None:
        if intact.is_set():  # nothing may follow a piece that failed
            intact.clear()
            write(result())
            intact.set()

    # A thread writes, so that an answer goes out while this one waits for more input from a pipe.
    writer = ThreadPoolExecutor(1)
    pending: collections.deque[Future[None]] = collections.deque()
    try:
        for piece in filter(None, pieces):
            pending.append(writer.submit(write_result, workers.submit(piece)))
            while pending and (pending[0].done() or len(pending) >= ahead()):
                pending.popleft().result()
        for written in pending:
            written.result()
    finally:
        writer.shutdown(cancel_futures=True)
