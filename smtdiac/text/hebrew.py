"""Hebrew. A label is a dagesh, a shin or sin dot and a vowel, in that order, each of which may be missing."""

from smtdiac.text.described import Described

_DAGESH, _DOTS = "\u05bc", "\u05c1\u05c2"
_VOWELS = ["", *"\u05b0\u05b4\u05b5\u05b6\u05b7\u05b8\u05b9\u05bb"]
_HATAF_SEGOL, _HATAF_PATAH, _HATAF_QAMATS = "\u05b1\u05b2\u05b3"

# A model stores a table of all pairs of units, so combinations that the language has no use for are left out.
_PLAIN = [dagesh + vowel for dagesh in ("", _DAGESH) for vowel in [*_VOWELS, _HATAF_PATAH, _HATAF_QAMATS]]
_PLAIN += [_HATAF_SEGOL]
_DOTTED = [dagesh + dot + vowel for dot in _DOTS for dagesh in ("", _DAGESH) for vowel in _VOWELS]
_DOTTED += [dot + _HATAF_PATAH for dot in _DOTS]


class Hebrew(Described):
    marks_most_words = True


HEBREW = Hebrew(
    language="he",
    name="Hebrew",
    labels_of=dict.fromkeys(map(chr, range(1488, 1515)), _PLAIN) | {"ש": _PLAIN + _DOTTED},
    lookalikes={"\u05be": "-", "\u05f3": '"', "\u05f4": '"', "\u05c3": "."},  # its own punctuation
    same_marks={"\u05ba": "\u05b9", "\u05c7": "\u05b8"},  # holam on a consonant vav, and the short qamats
    marked_letters=range(0xFB1D, 0xFB4D),
    transparent=[*range(0x591, 0x5B0), 0x5BD, 0x5BF, 0x5C4, 0x5C5],  # cantillation, meteg and rafe
)
