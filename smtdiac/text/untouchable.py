"""Stretches of text that are no language: addresses, tags and character references.

Every pattern takes linear time: its repeats are possessive, and it cannot start again inside a failed match.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smtdiac.text.script import FOREIGN, LINE_ENDS, SPACE


class Rule(NamedTuple):
    sign: str  # what a text must hold to be worth searching
    pattern: str
    kind: int  # what a match counts as


_PART = r"\w\u0300-\u036f\u05b0-\u05bc\u05c1\u05c2\u064b-\u0652\-"
_QUOTED = rf"""="[^<"{LINE_ENDS}]*+"|='[^<'{LINE_ENDS}]*+'"""

ADDRESSES = (
    Rule("://", r"(?:(?<![A-Za-z])[A-Za-z]++)?://[^\s<>\"«»]+", FOREIGN),
    Rule("www.", r"www\.[^\s<>\"«»]+", FOREIGN),
    Rule("@", rf"(?<![{_PART}.+])[{_PART}.+]++@[{_PART}]++\.[{_PART}.]+", FOREIGN),
)
IN_CORPORA = (*ADDRESSES, Rule("<", rf"<[/!?]?[A-Za-z][^<>{LINE_ENDS}]*+>", SPACE))
# A corpus loses nothing by a stray token, but a user's markup must come through whole.
IN_USERS_TEXT = (
    *IN_CORPORA,
    Rule("<", rf"<(?:[/!?]?[A-Za-z]|!--)(?:{_QUOTED}|[^<>{LINE_ENDS}])*+>", SPACE),
    Rule("&", r"&(?:[A-Za-z][A-Za-z0-9]*+|#[0-9]++|#[xX][0-9a-fA-F]++);", SPACE),
)
# In Buckwalter < > | & are letters, so only what cannot be a word is left alone.
IN_BUCKWALTER = (
    *ADDRESSES,
    Rule("<", r"(?<!\S)(?:</?s>|<unk>)(?!\S)", SPACE),
    Rule("|||", r"(?<!\S)\|\|\|(?!\S)", SPACE),
    Rule("&", r"&(?:amp|lt|gt|quot|apos|nbsp|#[0-9]++);", SPACE),
)


def untouchable(text: str, rules: Sequence[Rule]) -> Iterator[tuple[slice, int]]:
    """Where each stretch is, and what it counts as."""
    for sign, pattern, kind in rules:
        if sign in text:
            for match in re.finditer(pattern, text):
                yield slice(*match.span()), kind
