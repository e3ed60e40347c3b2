"""Reading and writing users' files: any usual encoding, compressed or not. "-" is a standard stream."""

import contextlib
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import cast

from smtdiac.errors import InputError
from smtdiac.text.compression import BLOCK_BYTES, decompressed
from smtdiac.text.encodings import count_line_ends, decoded
from smtdiac.text.output import atomic_output

__all__ = [
    "BOM",
    "MAX_LINE_CHARACTERS",
    "argument_text",
    "atomic_output",
    "display_name",
    "read_chunks",
    "read_lines",
    "split_lines",
]

BOM = "\ufeff"
MAX_LINE_CHARACTERS = 32_000_000


def read_lines(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """The lines of a text file, without their line ends (LF, CRLF or CR) and without a byte-order mark."""
    for number, chunk in enumerate(read_chunks(path, encoding)):
        if number == 0:
            chunk = chunk.removeprefix(BOM)
        if "\r" in chunk:
            chunk = chunk.replace("\r\n", "\n").replace("\r", "\n")
        lines = chunk.split("\n")
        if not lines[-1]:
            lines.pop()
        yield from lines


def read_chunks(
    path: str | Path, encoding: str | None = None, on_read: Callable[[bytes], object] | None = None
) -> Iterator[str]:
    """The whole text of a file, in pieces that end at line ends: about 128 KB, or what a pipe has delivered.

    `on_read` sees the file's bytes as they are read.
    """
    name = display_name(path)
    return _whole_lines(decoded(decompressed(_read_blocks(path, on_read), name), name, encoding), name)


def split_lines(text: str) -> list[str]:
    """The lines with their ends. Unlike str.splitlines, only LF, CRLF and CR end a line."""
    return re.findall(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n", text)


def display_name(path: str | Path) -> str:
    """A file's name as messages show it."""
    return "standard input" if str(path) == "-" else os.fsencode(path).decode("utf-8", "replace")


def argument_text(argument: str, name: str, encoding: str | None = None) -> str:
    """The text of a command-line argument, of which Python leaves undecoded what the locale cannot read."""
    try:
        argument.encode()
    except UnicodeEncodeError:
        return "".join(decoded(iter([os.fsencode(argument)]), name, encoding))
    return argument


def _read_blocks(path: str | Path, on_read: Callable[[bytes], object] | None) -> Iterator[bytes]:
    if str(path) == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        with contextlib.nullcontext(sys.stdin.buffer) if str(path) == "-" else Path(path).open("rb") as file:
            # read1 returns what has arrived, where read would wait for a full block.
            while block := cast(io.BufferedReader, file).read1(BLOCK_BYTES):
                if on_read:
                    on_read(block)
                yield block
    except OSError as error:
        raise InputError(f"{display_name(path)}: {error.strerror or error}") from error


def _whole_lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    held: list[str] = []
    length, line = 0, 1
    for piece in pieces:
        # A CR at the very end may be half of a CRLF, so it waits for the next piece.
        end = max(piece.rfind("\n"), piece.rfind("\r", 0, -1)) + 1
        if end or (held and held[-1].endswith("\r")):
            chunk = "".join([*held, piece[:end]])
            held, length = [], 0
            line += count_line_ends(chunk)
            yield chunk
        held.append(piece[end:])
        length += len(piece) - end
        if length > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{name}, line {line}: longer than the limit of {MAX_LINE_CHARACTERS:,} characters. "
                "Break it into lines"
            )
    if length:
        yield "".join(held)
