"""Reading and writing users' files."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO


def read_lines(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """The lines of a text file, without their line ends."""
    with Path(path).open(encoding=encoding or "utf-8-sig") as file:
        for line in file:
            yield line.rstrip("\n")


@contextlib.contextmanager
def atomic_output(path: str | Path) -> Iterator[BinaryIO]:
    """A file that appears under `path` only when the block ends without an error."""
    handle, temporary = tempfile.mkstemp(dir=Path(path).parent)
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)
