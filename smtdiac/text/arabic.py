"""The Arabic script. Sets of letters and marks are written in Buckwalter, to read left to right."""

import unicodedata
from functools import cached_property

import numpy as np

from smtdiac._arrays import Array, number_distinct
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.script import IMPOSSIBLE, LACKS_MARK, Script

_LETTERS = from_buckwalter("'|>&<}AbptvjHxd*rzs$SDTZEgfqklmnhwYy")
_LABELS = ["", *from_buckwalter("~ a u i o F N K ~a ~u ~i ~F ~N ~K").split()]
_MARKS = from_buckwalter("~auioFNK")
_TATWEEL = "\u0640"
# Letters of Persian and Urdu keyboards, and those that foreign names borrow.
_BORROWED = dict(zip("ٱیېکڪگھہۀۃپچژڤڨٲٳ", "اييكككهههةبجزفقأإ", strict=True))
# The Quran's own shapes of sukun and of the three tanweens.
_QURANIC_MARKS = dict(zip("\u06e1\u08f0\u08f1\u08f2", from_buckwalter("oFNK"), strict=True))
_SIGNS = [0x640, 0x670, *range(0x610, 0x61B), *range(0x656, 0x660), *range(0x6D6, 0x6DD)]
_SIGNS += [*range(0x6DF, 0x6E9), *range(0x6EA, 0x6EE), *range(0x8D3, 0x900)]


def _presentation_forms() -> tuple[dict[str, str], dict[str, str]]:
    """The shaped letters and ligatures, and the shaped marks, that text copied from a PDF holds."""
    letters, marks, borrowed = {}, {}, str.maketrans(_BORROWED)
    for char in map(chr, [*range(0xFB50, 0xFDF0), *range(0xFE70, 0xFEFD)]):
        plain = unicodedata.normalize("NFKC", char).translate(borrowed)
        if not plain.strip(_LETTERS):
            letters[char] = plain
        elif (alone := plain.lstrip(" " + _TATWEEL)) and not alone.strip(_MARKS):
            marks[char] = alone
    return letters, marks


class Arabic(Script):
    name = "Arabic"
    shows_gaps = True
    final_lookalikes = "\u06cc\ufbfc\ufbfd"  # Persian yeh, plain and shaped

    def __init__(self) -> None:
        shaped_letters, shaped_marks = _presentation_forms()
        super().__init__(
            language="ar",
            letters=_LETTERS,
            labels=_LABELS,
            casual_spellings=dict(zip("أإآىة", "ااايه", strict=True)),
            lookalikes=_BORROWED | shaped_letters | {"ﷲ": "الله"},
            mark_lookalikes=_QURANIC_MARKS | shaped_marks,
            transparent=_SIGNS,
        )

    def mark_carrier(self, ligature: str) -> int:
        return 0 if ligature[-1] in "اآى" else len(ligature) - 1

    def settle_marks(self, symbols: Array, bits: Array, ends_word: Array, casual: bool = False) -> None:
        """Fathatan on a final alef, and fatha or shadda on the alef of lam-alef, belong one letter back."""
        fatha, fathatan, shadda = (self.bits(mark) for mark in from_buckwalter("aF~"))
        alefs = np.flatnonzero((bits[1:] != 0) & self._alefs[symbols[1:]] & ~ends_word[:-1]) + 1
        tanween = alefs[(bits[alefs] & fathatan != 0) & ends_word[alefs]]
        after_lam = alefs[(symbols[alefs - 1] == self.symbols.index("ل")) & (bits[alefs] & fatha != 0)]
        if casual:  # after a lam with a vowel of its own, as in لِاَنَّ, the alef stands for a hamza
            after_lam = after_lam[bits[after_lam - 1] | shadda == shadda]
        for places, moved in ((after_lam, fatha | shadda), (tanween, fathatan | shadda)):
            bits[places - 1] = (bits[places - 1] & ~np.uint16(fatha)) | (bits[places] & moved)
            bits[places] &= ~np.uint16(moved)

    @cached_property
    def _alefs(self) -> Array:
        return self.symbol_set("اى")

    @cached_property
    def abbreviations(self) -> Array:
        return self.symbol_set(self.letters) & ~self.symbol_set("وفبكل")  # these are words

    @cached_property
    def stands_for(self) -> Array:
        table = super().stands_for
        table[self.symbols.index("ى"), self.symbols.index("ي")] = True  # as is usual in Egypt
        return table

    def _units_of(self, letters: str | None = None, labels: str | None = None) -> Array:
        """A truth table over the units. `labels` are separated by spaces, with - for none."""
        by_symbol = self.symbol_set(self.letters if letters is None else from_buckwalter(letters))
        wanted = self.labels if labels is None else from_buckwalter(labels).replace("-", "").split(" ")
        return np.outer(by_symbol, [label in wanted for label in self.labels]).ravel()

    @cached_property
    def compatible_labels(self) -> Array:
        table = super().compatible_labels
        # Marks that other house styles write where ours has none.
        table[self._units_of("A|Y", "a u i o") | self._units_of("wy", "o"), 0] = True
        return table

    @cached_property
    def pair_faults(self) -> Array:
        units = self._units_of
        letter, every = units(), np.ones(self.unit_count, bool)
        bare, shadda = units(labels="-"), units(labels="~ ~a ~u ~i ~F ~N ~K")
        tanween = units(labels="F N K ~F ~N ~K")
        fatha = units(labels="a ~a")
        unfinished = (bare & ~units("A|Ylwy")) | units(labels="~")
        marked_other = ~letter & (np.arange(self.unit_count) % len(self.labels) != 0)
        impossible = [
            (every, marked_other | (units("A|Y") & ~bare) | (units("<") & ~units("<", "i K"))),
            (every, (units("p") & shadda) | units("p", "o")),
            (~letter | (units(labels="o") & ~units("y")), shadda),
            (~letter | units(labels="o"), units("'>&}", "o")),
            (tanween, letter & ~units("AYw", "-")),
            (units(labels="N K ~N ~K"), units("AY")),
            (units(labels="o") & ~units("w"), units("A")),
            (letter & ~fatha & ~units(labels="F ~F"), units("Y")),
            (letter & ~fatha & ~units("A|"), units("p")),
            (units(labels="u ~u"), units("w", "o")),
            (units(labels="i ~i"), units("y", "o")),
        ]
        lacking = [
            (every, unfinished),
            (units("l", "-"), ~shadda),
            (~(units(labels="u ~u N K") | units("r", "a i")), units("w", "-")),  # also the silent waw of عمرو
            (~units(labels="i ~i"), units("y", "-")),
        ]
        # Every command waits for this, so units that start the same rules share a row.
        firsts, seconds = (np.array(sets) for sets in zip(*impossible, *lacking, strict=True))
        _, rows, examples = number_distinct((1 << np.arange(len(firsts))) @ firsts)
        kinds = np.array([IMPOSSIBLE] * len(impossible) + [LACKS_MARK] * len(lacking), np.uint8)
        faults: Array = (firsts[:, examples, None] * (seconds * kinds[:, None])[:, None]).max(axis=0)[rows]
        return faults


ARABIC = Arabic()
