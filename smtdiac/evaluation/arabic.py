"""What the measures know of Arabic: its words, their labels, and which marks are only house style.

This stands apart from the decoder's segmentation on purpose. The measures follow published definitions,
and a score must not move when the decoder's idea of a word does.
"""

import functools
import re
from typing import NamedTuple

from smtdiac.evaluation.reading import Word

FATHATAN, DAMMATAN, KASRATAN, FATHA, DAMMA, KASRA, SHADDA, SUKUN = map(chr, range(0x064B, 0x0653))
_MARK_NAMES = {
    FATHATAN: "fathatan",
    DAMMATAN: "dammatan",
    KASRATAN: "kasratan",
    FATHA: "fatha",
    DAMMA: "damma",
    KASRA: "kasra",
    SHADDA: "shadda",
    SUKUN: "sukun",
}
_LETTERS = "\u0621-\u063a\u0641-\u064a"
_WORD = re.compile(f"[{_LETTERS}][{_LETTERS}{FATHATAN}-{SUKUN}]*")
_MARK_RUNS = re.compile(f"[{_LETTERS}]")
_NO_MARKS = dict.fromkeys(map(ord, _MARK_NAMES))
_TATWEEL, _DAGGER_ALEF, _ALEF_WASLA = "\u0640", "\u0670", "\u0671"
_ALEF = "ا"
# Systems differ in how they spell hamza and the final yeh; such a word is still the same word.
_ONE_SPELLING = str.maketrans({"أ": _ALEF, "إ": _ALEF, "آ": _ALEF, "ى": "ي"})

_VOWEL_LENGTHENED_BY = {_ALEF: FATHA, "ى": FATHA, "و": DAMMA, "ي": KASRA}
_CARRIES_FATHATAN = {_ALEF, "ى"}
_MARK_IS_PREDICTABLE = {_ALEF, "ى", "آ", "إ"}
_PARTICLES = {"من", "عن", "أن", "إن", "أو", "أم", "بل", "قد", "لقد", "هل", "لكن", "إذ", "لو", "لم"}
_PLURAL_PRONOUNS = ("هم", "كم")
_LONGEST_WORD_WITH_PRONOUN = 5


class _Readings(NamedTuple):
    as_written: Word
    neutral: Word
    neutral_before_alef: Word


class Arabic:
    """Reads Arabic lines for the measures."""

    code = "ar"

    def words(self, line: str, neutral: bool) -> list[Word]:
        found = list(map(_readings, _WORD.findall(_without_ornaments(line))))
        if not neutral:
            return [word.as_written for word in found]
        before_alef = [word.as_written.letters[0] == _ALEF for word in found[1:]] + [False]
        return [
            word.neutral_before_alef if linked else word.neutral
            for word, linked in zip(found, before_alef, strict=False)
        ]

    def other_text(self, line: str) -> str:
        return _WORD.sub(" ", _without_ornaments(line)).translate(_NO_MARKS)

    def label_name(self, label: str) -> str:
        return "+".join(_MARK_NAMES[mark] for mark in label) or "none"


def _without_ornaments(line: str) -> str:
    return line.replace(_TATWEEL, "").replace(_DAGGER_ALEF, "").replace(_ALEF_WASLA, _ALEF)


@functools.lru_cache(maxsize=1 << 17)
def _readings(text: str) -> _Readings:
    letters = text.translate(_NO_MARKS)
    labels = tuple(map(_label, _MARK_RUNS.split(text)[1:]))
    written = Word(text, letters, letters.translate(_ONE_SPELLING), labels)
    neutral = written._replace(labels=_without_house_style(letters, labels))
    if _may_end_in_linking_vowel(neutral):
        return _Readings(written, neutral, neutral._replace(labels=(*neutral.labels[:-1], "")))
    return _Readings(written, neutral, neutral)


@functools.lru_cache(maxsize=1024)
def _label(marks: str) -> str:
    """Shadda and a vowel in either order are one label; of any other pile, the first mark counts."""
    first, second = marks[:1], marks[1:2]
    if first == SHADDA and second not in (SHADDA, SUKUN):
        return SHADDA + second
    if second == SHADDA and first not in (SHADDA, SUKUN):
        return SHADDA + first
    return first


def _without_house_style(letters: str, labels: tuple[str, ...]) -> tuple[str, ...]:
    """Remove the marks that some publishers write and others leave to the reader."""
    kept: list[str] = []
    for letter, label in zip(letters, labels, strict=True):
        if kept and label == FATHATAN and letter in _CARRIES_FATHATAN:
            kept[-1] = kept[-1].rstrip(FATHA + FATHATAN) + FATHATAN
        kept.append("" if label == SUKUN or letter in _MARK_IS_PREDICTABLE else label)
    return tuple(
        label if next_label else label.removesuffix(_VOWEL_LENGTHENED_BY.get(next_letter, ""))
        for label, next_letter, next_label in zip(kept, letters[1:] + " ", [*kept[1:], ""], strict=True)
    )


def _may_end_in_linking_vowel(word: Word) -> bool:
    """Whether the word ends in a sukun that some write as a vowel before a silent alef."""
    letters, labels = word.letters, word.labels
    if SHADDA in labels[-1]:
        return False
    if len(letters) > 1 and letters[-1] == "ت" and labels[-1] == KASRA and FATHA in labels[-2]:
        return True  # the feminine ending of a past verb
    stems = (letters, letters[1:]) if letters[0] in "وف" else (letters,)
    return any(
        stem in _PARTICLES or (stem.endswith(_PLURAL_PRONOUNS) and len(stem) <= _LONGEST_WORD_WITH_PRONOUN)
        for stem in stems
    )


ARABIC = Arabic()
