"""What the rest of the program needs to know about a writing system, as tables of integers.

A *symbol* is a letter, a class of other tokens (numbers, commas...) or the word separator.
A *label* is the whole of one letter's marks, from a closed set; label 0 is no mark.
A *unit* is a symbol with a label: `symbol * len(labels) + label`.
"""

import itertools
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from smtdiac._arrays import Array

SEPARATOR = 0
TOKEN_CLASSES = (
    "0123456789٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹",
    "x",  # whatever no other class holds: foreign words, addresses, emoji
    ".۔…",
    "،,٫٬",
    ":",
    "؛;",
    "؟?",
    "!",
    "([{﴿",
    ")]}﴾",
    "\"«»“”„‘’'`‹›",
    "-‐‑‒–—―_*•·=~|۞۝",
    "/\\",
    "%٪",
)
NUMBER, FOREIGN, FULL_STOP = 1, 2, 3
FIRST_LETTER = 1 + len(TOKEN_CLASSES)

# Kinds of character that are no symbol. Those from MARK up do not interrupt a word.
SPACE, LINE_END, LIGATURE, MARK, LETTER_PART, TRANSPARENT = range(250, 256)
LINE_ENDS = "\n\r\x0b\x0c\x85\u2028\u2029"
SPACES = [*range(0x21), *range(0x7F, 0xA1), 0x1680, *range(0x2000, 0x200C), 0x202F, 0x205F, 0x3000]
JOINERS_AND_DIRECTION_MARKS = [
    *(0xAD, 0x34F, 0x61C, 0x2060, 0xFEFF),
    *range(0x200C, 0x2010),
    *range(0x202A, 0x202F),
    *range(0x2066, 0x206A),
]
LAST_CODE = 0xFFFF  # tables by code point end here; all above it is foreign

# How badly two neighbouring units go together.
WELL_FORMED, IMPOSSIBLE, LACKS_MARK = 0, 1, 3
# Among the bits of a letter's marks: it has a doubled or a foreign one, so nothing may be added.
CLOSED = 0x8000


class Script:
    """A writing system. A subclass adds the rules of its spelling by overriding the last methods."""

    name: str  # of the language, in English
    # What stands for each of TOKEN_CLASSES in models and exports. None of them may be a letter.
    signs = "".join(members[0] for members in TOKEN_CLASSES)
    shows_gaps = False  # whether `pair_faults` tells a completely marked word from any other
    marks_most_words = False  # so that a corpus line with few marks has not been marked
    shares_marks = False  # whether its marks also stand on other scripts' letters
    has_marked_letters = False  # whether `mark_bits` lists characters that are a letter and marks in one
    # Where output is composed: from letters' code points and marks' bits to the characters for both, or 0.
    precomposed: Callable[[Array, Array], Array] | None = None
    final_lookalikes = ""  # characters that can be either of two letters at the end of a word

    def __init__(
        self,
        *,
        language: str,
        letters: str,
        labels: Sequence[str],
        casual_spellings: Mapping[str, str],
        lookalikes: Mapping[str, str],
        mark_lookalikes: Mapping[str, str],
        transparent: Sequence[int],
    ) -> None:
        """`casual_spellings` maps a letter to what careless writers put for it, and `lookalikes`
        a character to the letters it is read as. `transparent` code points may stand inside a word.
        """
        self.language = language
        self.letters = letters
        self.labels = tuple(labels)
        self.marks = "".join(dict.fromkeys("".join(labels)))
        self.symbols = " " + self.signs + letters
        self.unit_count = len(self.symbols) * len(self.labels)
        self.casual_spellings = casual_spellings
        self.ligatures = {ord(char): read for char, read in lookalikes.items() if len(read) > 1}
        self.composed = self._composed_letters()
        self.kinds = self._character_kinds(lookalikes, mark_lookalikes, transparent)

        self.mark_bits = np.zeros(LAST_CODE + 1, np.uint16)
        for char, marks in {**{mark: mark for mark in self.marks}, **mark_lookalikes}.items():
            self.mark_bits[ord(char)] = self.bits(marks)
        self.label_bits = np.array([self.bits(label) for label in labels], np.uint16)
        self.label_of_unit = np.tile(np.arange(len(labels), dtype=np.uint8), len(self.symbols))
        self.bits_of_unit = self.label_bits[self.label_of_unit]
        self.bits_of_unit[: FIRST_LETTER * len(labels)] = 0  # only letters take marks
        self.label_of_bits = np.zeros(2 * CLOSED, np.uint8)  # no label for an illegal mix
        for closed in (0, CLOSED):
            self.label_of_bits[self.label_bits | closed] = np.arange(len(labels))

    def bits(self, marks: str) -> int:
        return sum(1 << self.marks.index(mark) for mark in set(marks))

    def symbol_set(self, characters: str) -> Array:
        """A truth table over the symbols."""
        return np.array([symbol in characters for symbol in self.symbols])

    def units(self, symbols: Array, labels: Array) -> Array:
        units: Array = symbols.astype(np.uint16) * np.uint16(len(self.labels)) + labels
        return units

    @staticmethod
    def is_letter(kinds: Array) -> Array:
        letters: Array = ((kinds >= FIRST_LETTER) & (kinds < SPACE)) | (kinds == LIGATURE)
        return letters

    @staticmethod
    def is_mark(kinds: Array) -> Array:
        return kinds >= MARK

    @cached_property
    def bare_codes(self) -> Array:
        """By code point, the character that is left without marks; 0 for a mark."""
        table = np.arange(LAST_CODE + 1, dtype=np.uint16)
        table[[ord(mark) for mark in self.marks]] = 0
        return table

    @cached_property
    def possible_units(self) -> Array:
        """Whether a letter can have a label in any word."""
        possible: Array = (self.pair_faults == WELL_FORMED).any(axis=0)
        return possible

    @cached_property
    def unit_texts(self) -> list[str]:
        return [symbol + label for symbol in self.symbols for label in self.labels]

    @cached_property
    def marks_of_bits(self) -> Array:
        """The code points of each set of marks that is part of a label, in writing order, padded with 0."""
        table = np.zeros((1 << len(self.marks), max(map(len, self.labels))), np.uint32)
        for label in self.labels:
            for size in range(1, len(label) + 1):
                for part in itertools.combinations(label, size):
                    table[self.bits("".join(part)), :size] = [ord(mark) for mark in part]
        return table

    @cached_property
    def casual_symbols(self) -> Array:
        """For each symbol, the one that all its casual spellings share."""
        folded = (self.casual_spellings.get(symbol, symbol) for symbol in self.symbols)
        return np.array([self.symbols.index(symbol) for symbol in folded], np.uint8)

    @cached_property
    def abbreviations(self) -> Array:
        """The symbols that lack no mark when they stand alone."""
        return self.symbol_set("")

    @cached_property
    def stands_for(self) -> Array:
        """[written symbol, meant symbol]"""
        symbols = np.arange(len(self.symbols))
        table: Array = (symbols[:, None] == symbols) | (symbols[:, None] == self.casual_symbols)
        return table

    def _composed_letters(self) -> dict[tuple[int, int], int]:
        """(symbol, combining code point) to the letter that the two spell."""
        parts = {letter: unicodedata.normalize("NFD", letter) for letter in self.letters}
        return {
            (self.symbols.index(pair[0]), ord(pair[1])): self.symbols.index(letter)
            for letter, pair in parts.items()
            if len(pair) == 2
        }

    def _character_kinds(
        self, lookalikes: Mapping[str, str], mark_lookalikes: Mapping[str, str], transparent: Sequence[int]
    ) -> Array:
        kinds = np.full(LAST_CODE + 1, FOREIGN, np.uint8)
        kinds[SPACES] = SPACE
        kinds[[ord(char) for char in LINE_ENDS]] = LINE_END
        kinds[[*JOINERS_AND_DIRECTION_MARKS, *transparent]] = TRANSPARENT
        kinds[[part for _, part in self.composed]] = LETTER_PART
        kinds[[ord(char) for char in [*self.marks, *mark_lookalikes]]] = MARK
        for symbol, members in enumerate([*TOKEN_CLASSES, *self.letters], start=1):
            kinds[[ord(char) for char in members]] = symbol
        for char, read in lookalikes.items():
            kinds[ord(char)] = self.symbols.index(read) if len(read) == 1 else LIGATURE
        return kinds

    def mark_carrier(self, ligature: str) -> int:
        """Which of a ligature's letters has its marks written: one character has room for one label."""
        return 0

    def settle_marks(self, symbols: Array, bits: Array, ends_word: Array, casual: bool = False) -> None:
        """Move marks that some writers put on a neighbour to the letter they belong to, in place.

        With `casual`, a mark stays on a letter that may stand for another which can have it.
        """

    @cached_property
    def compatible_labels(self) -> Array:
        """[given unit, label]: whether the label keeps what the writer marked."""
        given = self.label_bits[:, None]
        return np.tile(self.label_bits[None, :] & given == given, (len(self.symbols), 1))

    @cached_property
    def pair_faults(self) -> Array:
        """[unit, next unit]: WELL_FORMED, IMPOSSIBLE or LACKS_MARK. A word has a separator at each side."""
        return np.zeros((self.unit_count, self.unit_count), np.uint8)
