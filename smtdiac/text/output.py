"""Writing a file so that it is either whole or as it was."""

import contextlib
import errno
import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from smtdiac.text.compression import compressing

PARTIAL_SUFFIX = ".smtdiac-partial"


@contextlib.contextmanager
def atomic_output(path: str | Path, *, compress: bool = True) -> Iterator[BinaryIO]:
    """A file that appears under `path` only when the block ends without an error.

    A name that ends in .gz, .bz2 or .xz is compressed, unless `compress` is false. "-" is standard output.
    Devices and pipes cannot be replaced, and are written directly.
    """
    name = os.fspath(path)
    with _open(name) as file, compressing(file, Path(name).suffix if compress else "") as writer:
        yield writer


@contextlib.contextmanager
def _open(name: str) -> Iterator[BinaryIO]:
    if name == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        existing = Path(name).stat()
    except FileNotFoundError:
        existing = None
    if not name or name.endswith(os.sep) or (existing and stat.S_ISDIR(existing.st_mode)):
        raise IsADirectoryError(errno.EISDIR, "the output must be a file, not a folder", name)
    # /dev/stdout may lead to a regular file, which the shell holds open and perhaps appends to.
    is_descriptor = re.fullmatch(r"/dev/std(out|err)|/(dev|proc/\w+)/fd/\d+", name)
    if is_descriptor or (existing and not stat.S_ISREG(existing.st_mode)):
        with io.BufferedWriter(_NamedFile(name, "ab", name)) as file:
            yield file
    else:
        with _replacing(name, existing) as file:
            yield file


@contextlib.contextmanager
def _replacing(name: str, existing: os.stat_result | None) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(name))
    if existing and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}{PARTIAL_SUFFIX}")
    with _blaming(name):
        raw = _NamedFile(temporary, "xb", name)
    try:
        with io.BufferedWriter(raw) as file:
            if existing:
                with contextlib.suppress(PermissionError):  # some file systems have no modes
                    temporary.chmod(stat.S_IMODE(existing.st_mode))
            yield file
            file.flush()
            with _blaming(name):
                os.fsync(file.fileno())
        with _blaming(name):
            temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


@contextlib.contextmanager
def _blaming(name: str) -> Iterator[None]:
    """Makes an error name the user's path, where it would name the temporary file or nothing."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from error


class _NamedFile(io.FileIO):
    def __init__(self, path: str | Path, mode: str, shown: str) -> None:
        super().__init__(path, mode)
        self._shown = shown

    def write(self, data: Any, /) -> int:
        with _blaming(self._shown):
            return super().write(data)
