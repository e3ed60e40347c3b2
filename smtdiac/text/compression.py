"""gzip, bzip2 and xz: recognized by their first bytes when read, and by the file's name when written."""

import contextlib
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, cast

from smtdiac.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz")
BLOCK_BYTES = 1 << 17

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\x00)",
)


def first_block(blocks: Iterator[bytes]) -> bytes:
    """Enough of a stream to judge it by, without making a pipe's first line wait for its second."""
    head = b""
    while len(head) < 64 and b"\n" not in head and (block := next(blocks, b"")):
        head += block
    return head


def decompressed(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The content of a stream that may be compressed, in blocks of bounded size."""
    head = first_block(blocks)
    blocks = itertools.chain([head] if head else [], blocks)
    magic = _MAGIC.match(head)
    return _unpack(blocks, str(magic.lastgroup), name) if magic else blocks


def _unpack(blocks: Iterable[bytes], kind: str, name: str) -> Iterator[bytes]:
    # Not bz2.open or lzma.open: they take a damaged second stream for trailing junk, and stop silently.
    stream = None
    for data in blocks:
        pending = False
        while data or pending:
            if stream is None:
                data = data.lstrip(b"\0")  # padding between streams
                if not data:
                    break
                stream, damage = _decompressor(kind)
            try:
                content = stream.decompress(data, BLOCK_BYTES)
            except damage as error:
                raise InputError(f"{name}: damaged {kind} data ({error})") from error
            if content:
                yield content
            if stream.eof:
                data, pending, stream = stream.unused_data, False, None
            elif kind == "gzip":
                data, pending = stream.unconsumed_tail, len(content) == BLOCK_BYTES
            else:
                data, pending = b"", not stream.needs_input
    if stream is not None:
        raise InputError(f"{name}: damaged {kind} data (the file is cut short)")


def _decompressor(kind: str) -> tuple[Any, type[Exception]]:
    """A decompressor for one stream, and the error by which it reports damage."""
    if kind == "gzip":
        import zlib

        return zlib.decompressobj(wbits=zlib.MAX_WBITS | 16), zlib.error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    import lzma

    return lzma.LZMADecompressor(), lzma.LZMAError


def compressing(file: BinaryIO, suffix: str) -> contextlib.AbstractContextManager[BinaryIO]:
    """A writer into `file` that compresses as the suffix says. Closing it leaves `file` open."""
    suffix = suffix.lower()
    if suffix == ".gz":
        import gzip

        # No time and no name in the header, so that the same text gives the same bytes.
        return cast(BinaryIO, gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0))
    if suffix == ".bz2":
        import bz2

        return cast(BinaryIO, bz2.BZ2File(file, "wb"))
    if suffix == ".xz":
        import lzma

        # Higher presets compress more slowly than text is marked.
        return cast(BinaryIO, lzma.LZMAFile(file, "wb", preset=3))
    return contextlib.nullcontext(file)
