"""Turning a stream of bytes into text, without ever guessing silently."""

import codecs
import itertools
import re
from collections.abc import Iterator

from smtdiac.errors import InputError
from smtdiac.text import sniffing
from smtdiac.text.compression import first_block

_SAMPLE_BYTES = 1 << 14
_LOOK_AHEAD_BYTES = 1 << 24
_ADVICE = "Name the encoding with --encoding, or save the file as UTF-8"


def codec_name(encoding: str) -> str:
    """Python's name for a text encoding that the user named."""
    try:
        "a".encode(encoding)  # refuses codecs such as hex and zlib, which a look-up finds
    except (LookupError, ValueError) as error:
        raise InputError(
            f"unknown encoding '{encoding}': try utf-8, utf-16, windows-1256 or iso-8859-6"
        ) from error
    return codecs.lookup(encoding).name.removesuffix("-sig")


def count_line_ends(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def decoded(blocks: Iterator[bytes], name: str, encoding: str | None = None) -> Iterator[str]:
    """The text of the blocks, as they arrive. Of byte-order marks, only UTF-8's is kept."""
    return _Decoding(blocks, name).run(codec_name(encoding) if encoding else None)


class _Decoding:
    """One pass over one stream. It counts lines, so that an error can name its own."""

    def __init__(self, blocks: Iterator[bytes], name: str) -> None:
        self._blocks = blocks
        self._name = name
        self._line = 1
        self._after_return = False

    def run(self, encoding: str | None) -> Iterator[str]:
        head = first_block(self._blocks)
        if marked := sniffing.byte_order_mark(head):
            mark, found = marked
            if encoding and not found.startswith(encoding):
                raise InputError(
                    f"{self._name}: its byte-order mark says {found}, not {encoding}. Leave out --encoding"
                )
            yield from self._decode(head if found == "utf-8" else head[len(mark) :], found)
        elif encoding in ("utf-16", "utf-32"):
            big_endian = sniffing.wide_encoding(head) == f"{encoding}-be"
            yield from self._decode(head, f"{encoding}-{'be' if big_endian else 'le'}")
        elif encoding := encoding or sniffing.wide_encoding(head):
            yield from self._decode(head, encoding)
        elif kind := sniffing.binary_kind(head):
            raise InputError(f"{self._name}: this is {kind}, not text")
        else:
            yield from self._decode_unmarked(head)

    def _decode_unmarked(self, block: bytes) -> Iterator[str]:
        declared = sniffing.declared_code_page(block)
        # ASCII reads the same in all that is left, so the choice waits for the first other byte.
        while block and block.isascii():
            yield self._counted(block.decode("ascii"))
            block = next(self._blocks, b"")
        # A block may end in the middle of the first word, which is too little to judge by.
        while re.search(rb"[\r\n]", block[_first_high_byte(block) :]) is None and len(block) < 1 << 20:
            more = next(self._blocks, b"")
            if not more:
                break
            block += more
        try:
            codecs.getincrementaldecoder("utf-8")().decode(block)
        except UnicodeDecodeError as error:
            if not sniffing.is_damaged_utf8(block):
                if declared:
                    yield from self._decode(block, declared)
                else:
                    yield from self._decode(self._confirm_windows_1256(block, error.start), "cp1256", True)
                return
            if sniffing.has_binary_controls(block) and sniffing.find_utf8_arabic(block) < 0:
                raise self._error(block[: error.start], "this is binary data, not text") from error
        yield from self._decode(block, "utf-8")

    def _confirm_windows_1256(self, block: bytes, start: int) -> bytes:
        """`block` and as much of what follows as it took to see Arabic words in it."""
        held, size, sample, latest = [block], len(block), b"", block
        while latest:
            if sniffing.has_binary_controls(latest):
                raise self._error(block[:start], "this is binary data, not text")
            # Only the words beyond ASCII count: a page's first Arabic may stand far below its first ©.
            sample += b" ".join(re.findall(rb"\\?[A-Za-z]?[\x80-\xff]+[A-Za-z]?", latest)) + b" "
            if sniffing.reads_as_windows_1256(sample[:_SAMPLE_BYTES]):
                return b"".join(held)
            if len(sample) > _SAMPLE_BYTES or size > _LOOK_AHEAD_BYTES:
                break
            latest = next(self._blocks, b"")
            held.append(latest)
            size += len(latest)
        guess = sniffing.likely_encoding(block[max(0, start - 256) : start + _SAMPLE_BYTES])
        raise self._error(
            block[:start],
            f"cannot tell the encoding: byte 0x{block[start]:02X} is not UTF-8, and the text does not read "
            f"as Arabic in Windows-1256{f' (it may be {guess})' if guess else ''}. {_ADVICE}",
        )

    def _decode(self, head: bytes, encoding: str, refuse_utf8: bool = False) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(encoding)()
        for block in itertools.chain([head] if head else [], self._blocks, [b""]):
            if refuse_utf8 and (start := sniffing.find_utf8_arabic(block)) >= 0:
                raise self._error(
                    block[:start], "mixed encodings: this line is UTF-8, and earlier ones are Windows-1256"
                )
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeDecodeError as error:
                cause = "the file ends inside a character" if not block else "the file is damaged"
                raise self._error(
                    error.object[: error.start].decode(encoding, "replace").encode(errors="replace"),
                    f"byte 0x{error.object[error.start]:02X} is not valid {encoding.upper()}: {cause}, "
                    f"or is not all in that encoding. {_ADVICE}",
                ) from error
            if text:
                yield self._counted(text)

    def _counted(self, text: str) -> str:
        self._line += count_line_ends(text) - (self._after_return and text.startswith("\n"))
        self._after_return = text.endswith("\r")
        return text

    def _error(self, before: bytes, message: str) -> InputError:
        self._counted(before.decode("latin-1"))
        return InputError(f"{self._name}, line {self._line}: {message}")


def _first_high_byte(block: bytes) -> int:
    found = re.search(rb"[\x80-\xff]", block)
    return found.start() if found else 0
