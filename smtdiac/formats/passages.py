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
        # Marking never touches a space, so only the words that a tag or an escape cuts need aligning.
        words = marked.split(" ")
        if len(words) != self.text.count(" ") + 1:
            return self._spell_word(self.fragments, marked)
        spelled: list[str] = []
        word: list[Fragment] = []
        index = 0
        for source, shown in self.fragments:
            if " " not in shown:
                word.append((source, shown))
            elif source != shown:
                spelled += [self._spell_word(word, words[index]), source]
                word, index = [], index + 1
            else:
                first, *whole, last = shown.split(" ")
                ended = self._spell_word([*word, (first, first)], words[index])
                spelled.append(" ".join([ended, *words[index + 1 : index + 1 + len(whole)], ""]))
                word, index = [(last, last)], index + 1 + len(whole)
        return "".join([*spelled, self._spell_word(word, words[index])])

    def _spell_word(self, fragments: list[Fragment], marked: str) -> str:
        visible = [fragment for fragment in fragments if fragment[1]]
        if len(visible) == 1 and visible[0][0] == visible[0][1]:
            return "".join(marked if shown else source for source, shown in fragments)
        changes = _changes("".join(shown for _, shown in visible), marked)
        spelled = []
        position = 0
        for source, shown in fragments:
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

    Marking inserts marks, and with some options removes marks or respells letters.
    """
    changes = {}
    at, end = 0, len(marked)
    for position, character in enumerate(text):
        start = at
        if at < end and (marked[at] == character or not _is_mark(character)):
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
