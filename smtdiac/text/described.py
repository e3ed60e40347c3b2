"""A script from a short description, with what Unicode knows about its letters and marks."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.script import CLOSED, IMPOSSIBLE, Script


class Described(Script):
    signs = '0¤.,:;?!()"-/%'
    has_marked_letters = True

    def __init__(
        self,
        *,
        language: str,
        name: str,
        labels_of: Mapping[str, Sequence[str]],
        lookalikes: Mapping[str, str],
        same_marks: Mapping[str, str],
        marked_letters: Iterable[int] = (),
        foreign_marks: Iterable[int] = (),
        transparent: Sequence[int] = (),
    ) -> None:
        """`labels_of` has each letter, and the labels that it can have besides none.

        `same_marks` are other ways to write a mark. Of the code points `marked_letters`, those are read that
        Unicode takes apart into a letter and marks. A letter with one of `foreign_marks` gets no other.
        """
        self.name, self.same_marks, self._labels_of = name, same_marks, labels_of
        read = {letter: letter for letter in labels_of} | dict(lookalikes)
        parts = {chr(code): unicodedata.normalize("NFD", chr(code)) for code in marked_letters}
        self._parts = {char: each for char, each in parts.items() if len(each) > 1 and each[0] in read}
        labels = list(dict.fromkeys(["", *(label for each in labels_of.values() for label in each)]))
        foreign = set(map(chr, foreign_marks)) - set("".join([*labels, *same_marks]))
        super().__init__(
            language=language,
            letters="".join(labels_of),
            labels=labels,
            casual_spellings={},
            lookalikes=dict(lookalikes) | {char: read[each[0]] for char, each in self._parts.items()},
            mark_lookalikes=dict(same_marks) | dict.fromkeys(foreign, ""),
            transparent=transparent,
        )
        self.mark_bits[[ord(mark) for mark in foreign]] = CLOSED
        for char, each in self._parts.items():
            for mark in each[1:]:
                self.mark_bits[ord(char)] |= self.mark_bits[ord(mark)]

    @cached_property
    def bare_codes(self) -> Array:
        table = super().bare_codes
        table[[ord(mark) for mark in self.same_marks]] = 0
        own = dict.fromkeys(map(ord, [*self.marks, *self.same_marks]))
        for char, parts in self._parts.items():
            bare = unicodedata.normalize("NFC", parts.translate(own))
            table[ord(char)] = ord(bare if len(bare) == 1 else char)
        return table

    @cached_property
    def possible_units(self) -> Array:
        allowed = [{"", *self._labels_of.get(symbol, ())} for symbol in self.symbols]
        return np.array([label in labels for labels in allowed for label in self.labels])

    @cached_property
    def pair_faults(self) -> Array:
        return np.tile((IMPOSSIBLE * ~self.possible_units).astype(np.uint8), (self.unit_count, 1))
