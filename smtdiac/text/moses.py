"""Tokens and escapes as the Moses toolkit has them."""

import functools
import re
from typing import Any

# Moses reserves these for factors and markup. Buckwalter writes letters with five of them.
_ENTITIES = {
    "&": "&amp;",
    "|": "&#124;",
    "<": "&lt;",
    ">": "&gt;",
    "'": "&apos;",
    '"': "&quot;",
    "[": "&#91;",
    "]": "&#93;",
}
_WHITE_SPACE = {space: f"&#{ord(space)};" for space in " \t\n\r"}
_OLDER_ENTITIES = {"&bar;": "|", "&bra;": "[", "&ket;": "]"}
_CHARACTERS = {entity: text for text, entity in (_ENTITIES | _WHITE_SPACE).items()} | _OLDER_ENTITIES

_RESERVED = re.compile("|".join(map(re.escape, _ENTITIES)))
_ENTITY = re.compile("|".join(_CHARACTERS))
_FRAGILE_SPACE = re.compile(r"\A[ \t]|[ \t]\Z|[\n\r]")


def escape(text: str) -> str:
    """Write the characters that Moses reserves as entities."""
    return _RESERVED.sub(lambda match: _ENTITIES[match[0]], text)


def escape_field(text: str) -> str:
    """`escape`, and also the white space that a field between two ||| would lose: edges and line ends."""
    text = escape(text)
    if text.strip(" \t") == text and "\n" not in text and "\r" not in text:
        return text  # the pattern is slow, and a list has a thousand entries for a line
    return _FRAGILE_SPACE.sub(lambda match: _WHITE_SPACE[match[0]], text)


def unescape(text: str) -> str:
    """The inverse of `escape` and `escape_field`. Any other ampersand stays as it is."""
    return _ENTITY.sub(lambda match: _CHARACTERS[match[0]], text)


def tokenize(line: str, language: str = "ar") -> list[str]:
    """The tokens that Moses' tokenizer finds, not escaped.

    They do not add up to the line again, so this is for training and scoring, never for making output.
    """
    tokens: list[str] = _tokenizer(language).tokenize(line, escape=False)
    return tokens


@functools.cache
def _tokenizer(language: str) -> Any:
    from sacremoses import MosesTokenizer  # slow to import

    return MosesTokenizer(lang=language)
