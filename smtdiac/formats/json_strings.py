"""JSON strings, written back in the spelling that they came in."""

import functools
import json
import re
from typing import NamedTuple

from smtdiac.formats.passages import Passage

_ESCAPE = re.compile(r"(\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.)")
_SURROGATE = re.compile("[\ud800-\udfff]")


class JsonString(NamedTuple):
    source: str  # with its quotes
    value: str

    @property
    def text(self) -> str:
        return _SURROGATE.sub("\ufffd", self.value)  # half an emoji is valid JSON, and not valid text

    def spell(self, marked: str) -> str:
        source, text = self.source, self.text
        if marked == text:
            return source
        is_unicode = text == self.value
        if is_unicode and source == json.dumps(text, ensure_ascii=source.isascii()):
            return json.dumps(marked, ensure_ascii=source.isascii())
        escape = _escape_upper if re.search(r"\\u[0-9]{0,3}[A-F]", source) else _escape_lower
        escapes = {ord(_unescape(each)): each for each in set(_ESCAPE.findall(source))}
        letter = next((each for code, each in escapes.items() if 0x621 <= code <= 0x64A), "")
        is_mixed = letter and re.search("[ء-ي]", source)
        # Other serializers escape other characters, but each always in one way: no need to align.
        if is_unicode and not is_mixed and text.translate(escapes) == source[1:-1]:
            added = {ord(each): escape(each, letter) for each in set(marked) - set(text)}
            return f'"{marked.translate(escapes | added)}"'
        parts = _ESCAPE.split(source[1:-1])
        fragments = [(part, _unescape(part) if number % 2 else part) for number, part in enumerate(parts)]
        return f'"{Passage(fragments, escape).spell(marked)}"'


@functools.lru_cache(maxsize=1024)
def _unescape(source: str) -> str:
    return _SURROGATE.sub("\ufffd", json.loads(f'"{source}"'))


@functools.lru_cache(maxsize=1024)
def _escape_lower(character: str, model: str) -> str:
    return json.dumps(character, ensure_ascii=model.startswith("\\u") and model > "\\u007f")[1:-1]


def _escape_upper(character: str, model: str) -> str:
    return re.sub(r"(?<=\\u)....", lambda digits: digits[0].upper(), _escape_lower(character, model))
