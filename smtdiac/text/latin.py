"""Latin scripts: the marks are accents, the output is composed, and a capital is read as its small letter."""

import string
import unicodedata
from collections.abc import Mapping

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.described import Described

_OTHER_LETTER = "ß"  # stands for all that are no letter of the alphabet with accents, such as ø and ł
_LETTERS = string.ascii_lowercase + "æœ" + _OTHER_LETTER
_EXTENDED = [code for code in (*range(0xC0, 0x250), *range(0x1E00, 0x1F00)) if chr(code).isalpha()]
_LIGATURES = {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB05)}
_ACCENTS = [code for code in range(0x300, 0x370) if unicodedata.combining(chr(code))]
_ASCII = 128


class Latin(Described):
    shares_marks = True

    def __init__(
        self, language: str, name: str, accented: str, same_marks: Mapping[str, str] | None = None
    ) -> None:
        """`accented` lists the language's small letters that have an accent."""
        pairs = [unicodedata.normalize("NFD", letter) for letter in accented]
        others = {chr(code): _OTHER_LETTER for code in _EXTENDED if chr(code) not in _LETTERS}
        capitals = {letter.upper(): letter for letter in _LETTERS if letter != _OTHER_LETTER}
        super().__init__(
            language=language,
            name=name,
            labels_of={letter: [pair[1:] for pair in pairs if pair[0] == letter] for letter in _LETTERS},
            lookalikes=others | capitals | _LIGATURES,
            same_marks=same_marks or {},
            marked_letters=_EXTENDED,
            foreign_marks=_ACCENTS,
        )
        self._composed = np.zeros((_ASCII, 1 << len(self.marks)), np.uint32)
        for letter in accented + accented.upper():
            pair = unicodedata.normalize("NFD", letter)
            self._composed[ord(pair[0]), self.bits(pair[1:])] = ord(letter)
        self.precomposed = self._compose

    def mark_carrier(self, ligature: str) -> int:
        return -1  # no character is a ligature with an accent

    def _compose(self, codes: Array, bits: Array) -> Array:
        composed: Array = self._composed[codes * (codes < _ASCII), bits]
        return composed
