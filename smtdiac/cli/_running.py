"""What a long run needs around it: a progress bar over bytes, and a clean end when it is told to stop."""

import contextlib
import itertools
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator

from smtdiac._progress import progress


@contextlib.contextmanager
def byte_progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A function that any thread calls with the number of bytes it has read."""
    unit, size = ("MB", 10**6) if total > 10**8 else ("kB", 10**3)
    steps = iter(progress(range(total // size), label, unit))
    lock = threading.Lock()
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        with lock:
            for _ in itertools.islice(steps, (done + count) // size - done // size):
                pass
            done += count

    try:
        yield advance
    finally:
        if isinstance(steps, Generator):
            steps.close()  # wipes the bar


@contextlib.contextmanager
def unwinding_on_terminate() -> Iterator[None]:
    """Makes `kill` remove the partial output, as Ctrl-C does."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
