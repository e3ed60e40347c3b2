"""A chosen form in another style.

The library keeps every mark that a text already has, whatever the style. So the word is handed to it with
fewer marks, and of the styled readings that come back, the one that belongs to the chosen form is taken.
"""

import re

from smtdiac import Word, strip

_ENDING = re.compile("[\u064b-\u0650\u0652](?=\u0651?$)|\u064b(?=\u0651?[اى]$)")
_SHORT_VOWEL_AT_END = re.compile("[\u064b-\u0650]\u0651?$")


def loosened(form: str, style: str) -> str:
    return _ENDING.sub("", form) if style == "pausal" else strip(form)


def restyled(form: str, style: str, loose: Word) -> str:
    """`loose` is the analysis of `loosened(form, style)`, in its sentence and in that style."""
    readings = [loose.marked, *(each.marked for each in loose.alternatives)]
    if form in readings:
        return form
    if style == "pausal":
        # A reading that keeps its vowel shows that no pause follows.
        return form if any(map(_SHORT_VOWEL_AT_END.search, readings)) else loose.marked
    fitting = [each for each in readings if _is_within(each, form)]
    if style == "minimal":
        return max(fitting, key=len, default=form)
    # Only the ending goes, and a case vowel before a pronoun.
    stem = _ENDING.sub("", form)
    return max((each for each in fitting if len(each) >= len(stem) - 1), key=len, default=stem)


def _is_within(part: str, whole: str) -> bool:
    rest = iter(whole)
    return strip(part) == strip(whole) and all(character in rest for character in part)
