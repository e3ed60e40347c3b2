"""The endings of case and mood, which the first version of Buckwalter's analyzer leaves out.

All text here is Buckwalter. A category is that of a stem in the analyzer's dictionary.
"""

import re
from collections.abc import Iterator

from smtdiac.morphology.features import NONE, mask_of
from smtdiac.text.convention import with_sukun_in_gaps

Inflected = tuple[str, int]  # a word, and the mask of its case, mood and nunation
ANY_CASE = "nom acc gen"

_VOWELS = tuple("aiuoFNK")
_WASLA, _DAGGER = re.compile(r"\{[aiuo]?"), re.compile(r"(?<=Y)`|(?<=a)`")
_LACKS_FATHA = re.compile(r"(?<=[^\naiuoFNKA|])(?!(?<=uw)A$)(?=[AYp])", re.MULTILINE)
_LONG_VOWEL_SUKUN = re.compile(r"(?<=uw)o|(?<=iy)o")


def inflected(word: str, case: str = NONE, mood: str = NONE) -> Inflected:
    return word, mask_of(case=case, mood=mood, nunation=word.rstrip("AY").endswith(("F", "N", "K")))


def declined(word: str, category: str, is_definite: bool, is_sound_plural: bool) -> Iterator[Inflected]:
    """`is_definite` by the article or a pronoun. The sound plural is the feminine one."""
    if word.endswith(("A", "Y", "uw", *_VOWELS)):
        yield inflected(word, ANY_CASE)
        if word.endswith("aY") and not is_definite:
            yield inflected(word[:-2] + "FY", ANY_CASE)
    elif word.endswith("iy"):
        yield from (inflected(word, "nom gen"), inflected(word + "a", "acc"))
    elif category == "NK" and not is_sound_plural:
        yield inflected(word + "K", "nom gen")
    elif is_sound_plural:
        for nominative, oblique in [("u", "i")] if is_definite else [("u", "i"), ("N", "K")]:
            yield from (inflected(word + nominative, "nom"), inflected(word + oblique, "acc gen"))
    else:
        may_be_diptote = not is_definite and category.startswith(("Ndip", "Nel", "Nprop", "N0"))
        yield inflected(word + "u", "nom")
        yield inflected(word + "a", "acc gen" if may_be_diptote else "acc")
        yield inflected(word + "i", "gen")
        if not is_definite and not category.startswith("Ndip"):
            yield from (inflected(word + "N", "nom"), inflected(word + "K", "gen"))
            if word.endswith(("p", "A'", ">")):  # the others write an alef, which the analyzer knows
                yield inflected(word + "F", "acc")
        if category == "Nprop" and not word.endswith(("p", "~")):
            yield inflected(word)  # a foreign name


def conjugated(word: str, category: str) -> Iterator[Inflected]:
    """The moods of an imperfect verb without a suffix for its subject."""
    if word.endswith(("A", "Y")):
        endings = {"": "ind sub"}
    elif word.endswith(("uw", "iy")):
        endings = {"": "ind", "a": "sub"}
    elif word.endswith(_VOWELS):
        endings = {"": "jus"}
    elif category.startswith("IV_0"):  # the weak last radical is gone, and the stem does not tell its vowel
        endings = dict.fromkeys("a" if "Pass" in category else "iua", "jus")
    elif category.startswith("IV_C"):
        endings = {"o": "jus"}
    elif category.startswith("IV_V"):
        endings = {"u": "ind", "a": "sub jus" if word.endswith("~") else "sub"}
    else:
        endings = {"u": "ind", "a": "sub", "o": "jus"}
    return (inflected(word + ending, mood=moods) for ending, moods in endings.items())


def with_pronoun(word: str, pronoun: str) -> str:
    if pronoun.startswith("hu") and word.endswith(("i", "iy", "ay", "ayo")):
        return f"{word}hi{pronoun[2:]}"
    return word + pronoun


def plainly_spelled(entry: str) -> str:
    """A dictionary's entry without the wasla and the dagger alef, and with fathatan before its alef."""
    return _DAGGER.sub("", _WASLA.sub("A", entry)).replace("`", "a").replace("AF", "FA")


def fully_marked(words: list[str]) -> list[str]:
    """In Arabic script, with the fathas and sukuns that the dictionary takes for granted."""
    text = _LONG_VOWEL_SUKUN.sub("", _LACKS_FATHA.sub("a", "\n".join(words)))
    return with_sukun_in_gaps(text).split()
