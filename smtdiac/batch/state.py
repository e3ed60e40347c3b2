"""What earlier runs finished. It is kept in the output folder, and one run at a time may use it."""

import contextlib
import json
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import filelock

from smtdiac.errors import InputError
from smtdiac.text.files import atomic_output

FOLDER = ".smtdiac-batch"
_HEADER = {"format": "smtdiac-batch", "version": 1}


class Finished(NamedTuple):
    """Checksums of what an output was made from, and of the output."""

    settings: str
    source: str
    output: str


class State:
    """A journal with a line for each finished file. A line that is lost only makes its file be redone."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        self.finished = _read(path)

    def record(self, name: str, entry: Finished) -> None:
        with self._lock, self._path.open("ab") as journal:
            self.finished[name] = entry
            journal.write(_line([name, *entry]))

    def rewrite(self) -> None:
        """Drops torn and outdated lines. Sorted, so that equal runs leave equal folders."""
        with atomic_output(self._path) as journal:
            journal.write(_line(_HEADER))
            journal.writelines(_line([name, *entry]) for name, entry in sorted(self.finished.items()))


@contextlib.contextmanager
def locked_state(out_dir: Path) -> Iterator[State]:
    folder = out_dir / FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    # The system releases this lock when its process ends, so a killed run leaves none behind.
    lock = filelock.FileLock(folder / "lock")
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout as error:
        raise InputError(f"{out_dir}: another smtdiac batch is writing to this folder") from error
    try:
        state = State(folder / "state.jsonl")
        state.rewrite()
        yield state
        state.rewrite()
    finally:
        lock.release()


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _read(path: Path) -> dict[str, Finished]:
    finished: dict[str, Finished] = {}
    if not path.exists():
        return finished
    with path.open("rb") as journal:
        for line in journal:
            try:
                value = json.loads(line)
            except ValueError:
                continue
            match value:
                case {"version": version} if version != _HEADER["version"]:
                    raise InputError(
                        f"{path}: written by another version of smtdiac (format {version}). "
                        f"Use that version, or delete {path.parent} to mark every file anew"
                    )
                case [str(name), str(settings), str(source), str(output)]:
                    finished[name] = Finished(settings, source, output)
    return finished
