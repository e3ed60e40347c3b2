"""What the measures know of the other languages, all of which comes from their scripts' descriptions."""

import re
import unicodedata

import numpy as np

from smtdiac.evaluation.reading import Word
from smtdiac.text.described import Described
from smtdiac.text.script import MARK, TRANSPARENT


class DescribedReader:
    """Letter case, the order of marks and whether they are composed do not count. There is no house style."""

    def __init__(self, script: Described) -> None:
        self.code = script.language
        letters, marks = (
            "".join(map(chr, np.flatnonzero(table)))
            for table in (script.is_letter(script.kinds), script.kinds == MARK)
        )
        self._letter = re.compile(f"([{letters}])([{marks}]*)")
        self._word = re.compile(f"[{letters}][{letters}{marks}]*")
        self._plain: dict[int, str] = dict.fromkeys(np.flatnonzero(script.kinds == TRANSPARENT).tolist(), "")
        self._plain |= {ord(mark): same for mark, same in script.same_marks.items()}
        self._read: dict[str, Word] = {}

    def words(self, line: str, neutral: bool) -> list[Word]:
        return [
            self._read.get(text) or self._new(text) for text in self._word.findall(self._decomposed(line))
        ]

    def other_text(self, line: str) -> str:
        return self._word.sub(" ", self._decomposed(line))

    def label_name(self, label: str) -> str:
        names = (re.sub("^(COMBINING|HEBREW POINT) | ACCENT$", "", unicodedata.name(mark)) for mark in label)
        return "+".join(names).lower() or "none"

    def _decomposed(self, line: str) -> str:
        return unicodedata.normalize("NFD", line).translate(self._plain)

    def _new(self, text: str) -> Word:
        pairs = self._letter.findall(text)
        letters = "".join(letter for letter, _ in pairs).lower()
        labels = tuple("".join(sorted(set(marks))) for _, marks in pairs)
        self._read[text] = word = Word(unicodedata.normalize("NFC", text), letters, letters, labels)
        return word
