"""Text that is interrupted by tags and escapes: marked as a whole, and written back around them."""

import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from smtdiac.formats.pieces import Part, PlainText

# What the file has, and what a reader sees: the same for text, one character for an escape, none for a tag.
Fragment = tuple[str, str]
# Spells a new character in the manner of the file's spelling of the letter that it joins or replaces.
Escape = Callable[[str, str], str]


class Passage(NamedTuple):
    fragments: list[Fragment]
    escape: Escape

    @property
    def text(self) -> str:
        return "".join(shown for _, shown in self.fragments)

    def spell(self, marked: str) -> str:
        changes = _changes(self.text, marked)
        spelled = []
        position = 0
        for source, shown in self.fragments:
            if not shown:
                spelled.append(source)
            for character in shown:
                old = character if source == shown else source
                new = changes.get(position)
                if new is None:
                    spelled.append(old)
                else:
                    spelled += [old if each == character else self.escape(each, old) for each in new]
                position += 1
        return "".join(spelled)


def passage(fragments: list[Fragment], escape: Escape) -> Part:
    """The cheapest part that does for these fragments."""
    if all(not shown or shown.isspace() for _, shown in fragments):
        return "".join(source for source, _ in fragments)
    if all(source == shown for source, shown in fragments):
        return PlainText("".join(source for source, _ in fragments))
    return Passage(fragments, escape)


def _changes(text: str, marked: str) -> dict[int, str]:
    """What stands in `marked` for each character of `text` that is not simply copied.

    Marking inserts marks, and with some options removes marks or respells letters. It never touches a
    space, so spaces bring the two back in step whatever else happened.
    """
    changes = {}
    at, end = 0, len(marked)
    for position, character in enumerate(text):
        start = at
        if character == " ":
            at = marked.find(" ", at) + 1 or end
        elif at < end and marked[at] != " " and (marked[at] == character or not _is_mark(character)):
            at += 1
        # New marks stay with their letter, ahead of any tag that follows it.
        following = text[position + 1 : position + 2]
        while at < end and marked[at] != following and (not following or _is_mark(marked[at])):
            at += 1
        if marked[start:at] != character:
            changes[position] = marked[start:at]
    return changes


def _is_mark(character: str) -> bool:
    return unicodedata.category(character) == "Mn"
