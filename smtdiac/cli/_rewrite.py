"""The body of the verbs that copy their input to one output, changing its text on the way."""

import contextlib
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import click

from smtdiac.batch.workers import local_workers, write_pieces
from smtdiac.cli._running import byte_progress, unwinding_on_terminate
from smtdiac.errors import InputError
from smtdiac.formats.choice import FormatOptions
from smtdiac.formats.pieces import Marker, Piece
from smtdiac.text.compression import SUFFIXES
from smtdiac.text.files import BOM, argument_text, atomic_output, display_name, read_chunks

# Below this, drawing a bar would take longer than the work.
_PROGRESS_FROM_BYTES = 200_000


class Inputs:
    """The files, standard input or --text. What can be checked is, before any model is loaded."""

    def __init__(self, files: Sequence[str], text: str | None, options: FormatOptions) -> None:
        if text is not None and files:
            raise click.UsageError("give either files or --text")
        if options.fields and options.columns and len(files) < 2:
            raise click.UsageError("give either --field or --column")
        self._text = None if text is None else argument_text(text, "--text", options.encoding)
        self._paths = list(files) or ["-"]
        self.formats = options.formats(self._paths)
        self.total_bytes = 0 if text is not None else sum(map(_size, self._paths))

    def pieces(self, on_read: Callable[[int], None]) -> Iterator[Piece]:
        if self._text is not None:
            ended = self._text if self._text.endswith("\n") else self._text + "\n"
            yield from self.formats[0].pieces([ended], "--text")
            return
        if "-" in self._paths and sys.stdin and sys.stdin.isatty():
            click.echo("Reading standard input: type Arabic text, and Ctrl-D to end.", err=True)
        last = ""

        def remembering_the_end(chunks: Iterable[str], is_first: bool) -> Iterator[str]:
            nonlocal last
            for number, chunk in enumerate(chunks):
                last = chunk[-1]
                yield chunk if is_first or number else chunk.removeprefix(BOM)

        for path, format_ in zip(self._paths, self.formats, strict=True):
            is_first = not last
            if last not in ("", "\n", "\r", BOM):
                yield ["\n"]  # or one file's last word would run into the next one's first
                last = "\n"
            chunks = read_chunks(path, format_.encoding, lambda block: on_read(len(block)))
            yield from format_.pieces(remembering_the_end(chunks, is_first), display_name(path))


def rewrite(inputs: Inputs, output: str, marker: Marker, label: str, jobs: int = 1) -> None:
    # A bar between lines of output on the same terminal would garble them.
    is_watched = output == "-" and sys.stdout.isatty()
    has_bar = inputs.total_bytes >= _PROGRESS_FROM_BYTES and not is_watched
    with (
        unwinding_on_terminate(),
        atomic_output(output) as file,
        contextlib.closing(local_workers(marker, jobs)) as workers,
        byte_progress(label, inputs.total_bytes) if has_bar else contextlib.nullcontext(_ignore) as advance,
    ):
        # Flushing a compressor would make its bytes depend on how the input arrived.
        is_direct = not output.lower().endswith(SUFFIXES)

        def write(data: bytes) -> None:
            file.write(data)
            if is_direct:
                file.flush()

        write_pieces(inputs.pieces(advance), workers, write, lambda: 2 * workers.count() + 2)


def _ignore(count: int) -> None:
    pass


def _size(path: str) -> int:
    try:
        status = os.fstat(0) if path == "-" else Path(path).stat()
    except OSError as error:
        has_arabic = any("\u0621" <= character <= "\u064a" for character in path) and "." not in path
        hint = ". To pass the words themselves, use --text" if has_arabic else ""
        raise InputError(f"{display_name(path)}: {error.strerror}{hint}") from error
    if stat.S_ISDIR(status.st_mode):
        raise InputError(f"{display_name(path)}: this is a folder. To mark a folder, use smtdiac batch")
    if not stat.S_ISREG(status.st_mode):
        return 0
    with contextlib.suppress(OSError):
        if os.path.samestat(status, os.fstat(1)):
            raise InputError(f"{display_name(path)}: the shell sends the output to this very file. Use -o")
    return status.st_size
