"""JSON and JSON Lines: the chosen strings are marked where they stand, and nothing is serialized anew."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence

from smtdiac.errors import InputError
from smtdiac.formats.json_strings import JsonString
from smtdiac.formats.pieces import Part, Piece
from smtdiac.text.encodings import count_line_ends
from smtdiac.text.files import MAX_LINE_CHARACTERS, split_lines

# Numbers stay strings: they are only skipped, and Python refuses very long integers.
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
_SPACE = re.compile(r"[ \t\r\n\ufeff]*")
_SLOTS_IN_A_PIECE = 500
# The field that stands for every string, when the user names none.
_EVERY = ""


def jsonl_pieces(chunks: Iterable[str], name: str, fields: Sequence[str]) -> Iterator[Piece]:
    scanner = _Scanner(name, fields, "JSON Lines")
    number = 0
    for chunk in chunks:
        parts: list[Part] = []
        for line in split_lines(chunk):
            number += 1
            parts += scanner.parts(line, number)
        yield parts
    scanner.check_fields_were_found()


def json_pieces(chunks: Iterable[str], name: str, fields: Sequence[str]) -> Iterator[Piece]:
    """One document, held in memory. Many .json files are really JSON Lines, and those are streamed."""
    chunks = iter(chunks)
    held = [next(chunks, "")]
    if _starts_with_whole_value(held[0]):
        yield from jsonl_pieces((chunk for source in (held, chunks) for chunk in source), name, fields)
        return
    length = len(held[0])
    for chunk in chunks:
        held.append(chunk)
        length += len(chunk)
        if length > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{name}: a JSON document may have {MAX_LINE_CHARACTERS:,} characters. "
                "Convert it to JSON Lines"
            )
    scanner = _Scanner(name, fields, "JSON")
    parts = scanner.parts("".join(held), 1)
    scanner.check_fields_were_found()
    for start in range(0, len(parts), 2 * _SLOTS_IN_A_PIECE):
        yield parts[start : start + 2 * _SLOTS_IN_A_PIECE]


def _starts_with_whole_value(text: str) -> bool:
    try:
        _DECODER.decode(re.split("[\r\n]", text, maxsplit=1)[0])
    except (json.JSONDecodeError, RecursionError):
        return False
    return True


class _Scanner:
    """Finds the strings under the fields. A path enters every item of a list, or the one that it numbers."""

    def __init__(self, name: str, fields: Sequence[str], kind: str) -> None:
        self._name, self._kind = name, kind
        # Each field, with the part of its path that is still to be walked.
        self._paths = [(field, f"{field}.") for field in fields] or [(_EVERY, "")]
        self._missing = set(fields)
        self._keys_seen: dict[str, None] = {}
        self._is_empty = True
        self._source = ""
        self._strings: list[tuple[int, int, str]] = []

    def parts(self, source: str, line: int) -> list[Part]:
        self._source, self._strings = source, []
        try:
            position = self._skip(0)
            while position < len(source):
                self._is_empty = False
                position = self._skip(self._value(position, self._paths))
        except json.JSONDecodeError as error:
            line += count_line_ends(source[: error.pos].rstrip())
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise InputError(f"{self._name}, line {line}: not valid {self._kind} ({cause})") from error
        except RecursionError as error:
            raise InputError(f"{self._name}, line {line}: the JSON is nested too deeply") from error
        parts: list[Part] = []
        position = 0
        for start, end, text in self._strings:
            parts += [source[position:start], JsonString(source[start:end], text)]
            position = end
        return [*parts, source[position:]]

    def check_fields_were_found(self) -> None:
        if self._missing and not self._is_empty:
            keys = f" The keys are: {', '.join(map(repr, self._keys_seen))}" if self._keys_seen else ""
            raise InputError(f"{self._name}: no record has text in the field {min(self._missing)!r}.{keys}")

    def _skip(self, position: int) -> int:
        space = _SPACE.match(self._source, position)
        return space.end() if space else position

    def _value(self, start: int, paths: list[tuple[str, str]]) -> int:
        """Walks the value at `start`, and returns its end."""
        first = self._source[start : start + 1]
        if paths and first in ("{", "["):
            return self._container(start, paths)
        value, end = _DECODER.raw_decode(self._source, start)
        if first == '"' and (arrived := {field for field, rest in paths if not rest}):
            self._missing -= arrived
            self._strings.append((start, end, value))
        return end

    def _container(self, start: int, paths: list[tuple[str, str]]) -> int:
        source = self._source
        closer = "}" if source[start] == "{" else "]"
        position = self._skip(start + 1)
        index = 0
        while not source.startswith(closer, position):
            if index:
                position = self._after(",", position)
            if closer == "]":
                inner = [(field, rest.removeprefix(f"{index}.")) for field, rest in paths]
            else:
                key, position = self._key(position)
                inner = [
                    (field, rest.removeprefix(key))
                    for field, rest in paths
                    if field == _EVERY or rest.startswith(key)
                ]
            position = self._skip(self._value(position, inner))
            index += 1
        return position + 1

    def _key(self, position: int) -> tuple[str, int]:
        """A key as a step of a path, and the start of its value."""
        if not self._source.startswith('"', position):
            raise json.JSONDecodeError("Expecting a key in double quotes", self._source, position)
        key, end = _DECODER.raw_decode(self._source, position)
        if self._missing and len(self._keys_seen) < 20:
            self._keys_seen[key[:40]] = None
        return f"{key}.", self._after(":", self._skip(end))

    def _after(self, sign: str, position: int) -> int:
        if not self._source.startswith(sign, position):
            raise json.JSONDecodeError(f"Expecting '{sign}'", self._source, position)
        return self._skip(position + 1)
