"""The one marking convention that training brings all sources to.

The rules work on many words at once, one to a line, and are written in Buckwalter.
"""

import re
from collections.abc import Sequence

from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter

_MARK = "aiuoFNK~"
_CONSONANT = r"[btvjHxd*rzs$SDTZEgfqkmnh'>&}]"  # without l, w and y, which may rightly be bare
_MOON = r"['>&<|bjHxEgfqkmhwy]"
_PROCLITICS = r"^(?:>a)?(?:[wf]a?)?"
_ARTICLE = rf"({_PROCLITICS}(?:(?:bi?|ka?)?A|li|la(?=l[^aiu]))l)"

_HOUSE_STYLE = (
    (r"([A|])[auio]", r"\1"),  # nothing on a silent or long alef
    (r"Y(?=[uiNK~])|(?<=i)Y", "y"),  # a dotless yeh
    (r"Y[ao]", "Y"),
    (r"<(?![iK])[auo]?", "<i"),
    (r"^(.)~", r"\1"),  # the Quran's assimilation across words
    (rf"{_ARTICLE}(?={_MOON})", r"\1o"),
    (rf"{_ARTICLE}o?(?=A.o|A.~)", r"\1i"),  # the article's linking vowel
    (rf"{_ARTICLE}o(?=.~)", r"\1"),
    (r"(?<=uw)o|(?<=iy)o", ""),  # a long vowel has no sukun
    (r"(?<=aw)(?=A$)", "o"),
    (rf"(?<=[^\n]{_CONSONANT})(?=[AYp](?!l[^aiu]))", "a"),
    (r"(?<=.[^\nA]~)(?=[AYp](?!$))|(?<=~)(?=p)", "a"),
)
# Likely but not certain, so tried only when the corpus does not show how a word is completed.
_BEFORE_LONG_VOWELS = (
    (rf"({_CONSONANT}~?|(?<=[{_MARK}])[ly]~?)(?=w(?![{_MARK}]))", r"\1u"),
    (rf"({_CONSONANT}~?|(?<=[{_MARK}])[lw]~?)(?=y(?![{_MARK}]))", r"\1i"),
    (rf"(^[^\nAb]|(?<=[{_MARK}])[ly]|~)(?=[AY])", r"\1a"),
)
# A word ending in sukun, before a silent alef. Foreign names, and أَيْ before its pause, take no vowel.
_LINKING = (
    (r"(.*(?:[hk]u|t~?u|hi)m|(?:[wf]a)?mu\*)o", r"\1u"),
    (r"(.{3,}aw)oA", r"\1uA"),
    (r"(.*at|.{3,}ay|.*(?:m~?an|Ean|[><][ai]n|kin|qad|<i\*))o", r"\1i"),
    (r"((?:>a)?(?:[wf]a)?(?:>aw|>am|bal|hal|law|lam|kam|(?:[lk]a|li)?kay))o", r"\1i"),
    (
        rf"((?:[wf]a)?(?:l[io])?(?:[ytn>][au]|A)(?:(?:[^{_MARK}]~?[auio]A?){{1,4}}|w.[ai])[^{_MARK}Awy])o",
        r"\1i",
    ),
    (r"((?:[wf]a)?(?:qul|xu\*|kun|daE|sal|zid|qum|mur|raAjiE))o", r"\1i"),
)


def _rewrite(words: Sequence[str], rules: Sequence[tuple[str, str]]) -> list[str]:
    text = to_buckwalter("\n".join(words))
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return from_buckwalter(text).split("\n") if words else []


def to_house_style(words: Sequence[str]) -> list[str]:
    """Add and remove the marks that depend only on an editor's habits."""
    return _rewrite(words, _HOUSE_STYLE)


def with_vowels_before_long_ones(words: Sequence[str]) -> list[str]:
    return _rewrite(words, _BEFORE_LONG_VOWELS)


def linked_form(word: str, before_article: bool) -> str:
    """The word as it is said before a silent alef."""
    spelled = to_buckwalter(word)
    if re.fullmatch(r"(?:[wf]a)?mino", spelled):
        return from_buckwalter(spelled[:-1] + ("a" if before_article else "i"))
    for pattern, replacement in _LINKING:
        if match := re.fullmatch(pattern, spelled):
            return from_buckwalter(match.expand(replacement))
    return word


def starts_with_silent_alef(word: str) -> bool:
    return word.startswith("ا")


def starts_with_article(word: str) -> bool:
    return word.startswith("ال")


def omits_hamza(word: str) -> bool:
    """A silent alef cannot precede a vowel, so this one stands for a hamza."""
    return word.startswith("ا") and re.match(r"A[^l][aiu]", to_buckwalter(word[:3])) is not None


def with_sukun_in_gaps(word: str) -> str:
    """A foreign name as fully marked: editors leave its vowelless letters bare."""
    gap = rf"({_CONSONANT}|l(?!.~)|(?<!u)w|(?<!i)y)(?![{_MARK}])"
    return from_buckwalter(re.sub(gap, r"\1o", to_buckwalter(word)))


def ends_with_sukun(word: str) -> bool:
    return word.removesuffix("ا").endswith("\u0652")


def lacks_suffix_vowel(word: str, is_known: bool) -> bool:
    """Many editors leave the suffixes for "you", "I" and "him" bare. Foreign names can end the same way."""
    spelled = to_buckwalter(word)
    if re.search(r"ot(?:h[aui]?(?:A|mo?|maA|n~a)?|niy|naA|k)$|tuk$", spelled):
        return True
    return is_known and re.search(r"(?:[oy]t|[^Aw]k|[aiut]h)$", spelled) is not None
