"""The user's own spellings: reading them from a file, a mapping or a list, and checking them."""

import functools
import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xxhash

from smtdiac.errors import InputError
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.script import CLOSED, FIRST_LETTER, LINE_ENDS, Script
from smtdiac.text.segment import Segments, segment
from smtdiac.text.user_spellings import Entry, Spellings


class _Line(NamedTuple):
    where: str
    bare: str | None
    marked: str


class UserLexicon:
    """The entries as the user wrote them. They are checked when a script first reads them."""

    def __init__(self, lines: Iterable[_Line]) -> None:
        self._lines = list(lines)
        self._spellings: dict[tuple[str, bool], Spellings] = {}

    def spellings(self, script: Script, buckwalter: bool) -> Spellings:
        key = script.language, buckwalter
        if key not in self._spellings:
            lines = [_in_arabic(line) for line in self._lines] if buckwalter else self._lines
            self._spellings[key] = Spellings(_entries(lines, script), script)
        return self._spellings[key]


def load_lexicon(source: object) -> UserLexicon:
    """From a path, a mapping from bare to marked words, or marked words. Equal content is parsed once."""
    if isinstance(source, UserLexicon):
        return source
    if isinstance(source, str | os.PathLike):
        return _from_file(os.fspath(source), _digest(Path(source)))
    if not isinstance(source, Iterable):
        raise TypeError(f"a lexicon is a path, a mapping or marked words, not {type(source).__name__}")
    is_mapping = isinstance(source, Mapping)
    pairs = tuple(source.items() if isinstance(source, Mapping) else ((None, word) for word in source))
    if not all(
        isinstance(marked, str) and (isinstance(bare, str) or not is_mapping) for bare, marked in pairs
    ):
        raise TypeError("a lexicon's words must be str")
    return _from_pairs(pairs)


def _digest(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{display_name(path)}: a lexicon must be a regular file")
        return xxhash.xxh3_128_digest(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{display_name(path)}: {getattr(error, 'strerror', None) or error}") from error


@functools.lru_cache(maxsize=8)
def _from_file(path: str, digest: bytes) -> UserLexicon:
    return UserLexicon(_file_lines(path))


@functools.lru_cache(maxsize=8)
def _from_pairs(pairs: tuple[tuple[str | None, str], ...]) -> UserLexicon:
    return UserLexicon(_Line(f"lexicon, entry {number}", *pair) for number, pair in enumerate(pairs, 1))


def _file_lines(path: str) -> Iterator[_Line]:
    for number, line in enumerate(read_lines(Path(path).absolute() if path == "-" else path), 1):
        where = f"{display_name(path)}, line {number}"
        fields = [field.strip() for field in line.partition("#")[0].strip().split("\t") if field.strip()]
        if len(fields) > 2:
            raise InputError(f"{where}: expected a marked word, or a bare word, a tab and the marked word")
        if fields:
            yield _Line(where, fields[0] if len(fields) == 2 else None, fields[-1])


def _in_arabic(line: _Line) -> _Line:
    return _Line(line.where, line.bare and from_buckwalter(line.bare), from_buckwalter(line.marked))


def _entries(lines: list[_Line], script: Script) -> Iterator[Entry]:
    marked = _words([line.marked for line in lines], script)
    bare = _words([line.marked if line.bare is None else line.bare for line in lines], script)
    casual = script.casual_symbols.tobytes().ljust(256, b"\0")
    for line, (words, bits), (keys, _) in zip(lines, marked, bare, strict=True):
        if not words or words[0][0] < FIRST_LETTER:
            raise InputError(f"{line.where}: {line.marked!r} is no {script.name} word")
        if [word.translate(casual) for word in words] != [key.translate(casual) for key in keys]:
            raise InputError(f"{line.where}: {line.marked!r} is not {line.bare!r} with marks")
        if any(marks & CLOSED or (marks and not script.label_of_bits[marks]) for marks in bits):
            raise InputError(f"{line.where}: {line.marked!r} has a letter whose marks do not go together")
        if script.shows_gaps and not any(bits):
            raise InputError(f"{line.where}: {line.marked!r} has no marks")
        yield Entry(keys, b"".join(words), bits)


def _words(texts: list[str], script: Script) -> Iterator[tuple[tuple[bytes, ...], list[int]]]:
    """Each text's tokens, and the marks of all their symbols."""
    one_line = str.maketrans(dict.fromkeys(LINE_ENDS, " "))
    segments = segment("\n".join(text.translate(one_line) for text in texts), script, as_written=True)
    script.settle_marks(segments.symbols, segments.bits, segments.ends_token(), casual=True)
    symbols, bits, starts = segments.symbols.tobytes(), segments.bits.tolist(), segments.token_starts.tolist()
    bounds = _line_starts(segments, texts)
    for first, end in itertools.pairwise(bounds):
        words = tuple(symbols[starts[token] : starts[token + 1]] for token in range(first, end))
        yield words, bits[starts[first] : starts[end]]


def _line_starts(segments: Segments, texts: list[str]) -> list[int]:
    characters = np.cumsum([0, *(len(text) + 1 for text in texts)])
    tokens: list[int] = np.searchsorted(segments.offsets[segments.token_starts[:-1]], characters).tolist()
    return tokens
