"""Workers that are processes on this machine. Threads would queue for the interpreter between searches."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from smtdiac.batch.workers import WorkerLostError
from smtdiac.formats.pieces import Marker, Piece, render


class Processes:
    def __init__(self, marker: Marker, jobs: int) -> None:
        self._marker, self._jobs = marker, jobs
        self._lock = threading.Lock()
        self._is_closed = False
        # One core each: numpy's own threads in every process would only get in each other's way.
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            os.environ.setdefault(name, "1")
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self._jobs, multiprocessing.get_context("spawn"), _start_worker)

    def count(self) -> int:
        return self._jobs

    def submit(self, piece: Piece) -> Callable[[], bytes]:
        with self._lock:
            if self._is_closed:
                raise WorkerLostError("the run was stopped")
            try:
                future = self._pool.submit(render, piece, self._marker)
            except BrokenProcessPool:
                self._pool.shutdown()
                self._pool = self._new_pool()
                future = self._pool.submit(render, piece, self._marker)
        return lambda: _result(future)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
        self._pool.shutdown(cancel_futures=True)


def _result(future: Future[bytes]) -> bytes:
    try:
        return future.result()
    except (BrokenProcessPool, CancelledError) as error:
        raise WorkerLostError("a worker process was killed, perhaps for lack of memory") from error


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group, and the parent handles it
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """Without this, the workers of a killed run would wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
