"""The clitics of Nelken and Shieber 2005: joining them to words, and finding them in marked text.

All text here is Buckwalter. The article is always `Al`; joining gives it the marks that its host asks for.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

ARTICLE = "Al"
_NO_MARKS = str.maketrans("", "", "aiuoFNK~")
_SUN_LETTERS = "tvd*rzs$SDTZln"
_MOST_PREFIXES, _MOST_SUFFIXES = 4, 2


def bare(word: str) -> str:
    return word.translate(_NO_MARKS)


def _by_letters(forms: str) -> dict[str, list[str]]:
    return {letters: list(group) for letters, group in itertools.groupby(forms.split(), bare)}


PREFIXES = _by_letters("bi li la ka wa fa Al sa")
SUFFIXES = _by_letters(
    "y ya niy naA ka ki kumaA kumo kumu kun~aA kun~a hu hi haA humaA himaA hun~aA hin~aA "
    "humo humu himo himu hun~a hin~a"
)
_PRONOUNS = tuple(form for forms in SUFFIXES.values() for form in forms)
_HOST = re.compile(r"[^A][aui]|A.[o~]|Al")
_IMPERFECT = re.compile(r"[ytn>][au]")
# The article, unless it belongs to the word: in the name of God and in the relative pronouns.
_WITH_ARTICLE = re.compile(r"Al(?!l~a(?:h[aui](?:m~a)?$|\*iy|\*a|tiy))(?:[oi](.+)|(.)~(.+))")


class Pieces(NamedTuple):
    prefixes: tuple[str, ...]
    stem: str
    suffixes: tuple[str, ...] = ()

    def tokens(self) -> tuple[str, ...]:
        return (*self.prefixes, self.stem, *self.suffixes)

    def joined(self) -> str:
        word, follower = self.stem + "".join(self.suffixes), ""
        for prefix in reversed(self.prefixes):
            if prefix == ARTICLE:
                word = with_article(word)
            else:
                word = prefix + word[follower == ARTICLE and prefix[0] == "l" :]
            follower = prefix
        return word


def with_article(word: str) -> str:
    if word[0] in _SUN_LETTERS:
        return f"Al{word[0]}~{word[1:]}"
    return ("Ali" if word[0] == "A" else "Alo") + word


def bare_splits(word: str) -> Iterator[Pieces]:
    """Every way to read a bare word as prefixes, a stem and suffixes. As in the paper, any order will do."""
    for prefixes, rest in _without_prefixes((), word):
        for stem, suffixes in _without_suffixes(rest, ()):
            yield Pieces(prefixes, stem, suffixes)


def _without_prefixes(found: tuple[str, ...], rest: str) -> Iterator[tuple[tuple[str, ...], str]]:
    yield found, rest
    for prefix in PREFIXES if len(found) < _MOST_PREFIXES else ():
        written = "l" if prefix == ARTICLE and found[-1:] == ("l",) else prefix
        if rest.startswith(written) and rest != written:
            yield from _without_prefixes((*found, prefix), rest[len(written) :])


def _without_suffixes(rest: str, found: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...]]]:
    yield rest, found
    for size in range(1, min(4, len(rest))) if len(found) < _MOST_SUFFIXES else ():
        if rest[-size:] in SUFFIXES:
            yield from _without_suffixes(rest[:-size], (rest[-size:], *found))


def separate(words: Sequence[str]) -> list[Pieces]:
    """Cut the clitics off a corpus's distinct marked words.

    A word's marks must be the clitic's. And its stem must also occur with another clitic in that place, or
    with none: that tells wa-kataba from wajada. The article needs no such proof. The shortest stem wins.
    """
    readings = [list(_marked_splits(word)) for word in words]
    before: dict[str, set[str]] = defaultdict(set)
    after: dict[str, set[str]] = defaultdict(set)
    for pieces in itertools.chain.from_iterable(readings):
        key = _stem_key(pieces.stem)
        before[key].add(pieces.prefixes[-1] if pieces.prefixes else "")
        after[key].add(bare("".join(pieces.suffixes)))

    def is_proven(pieces: Pieces) -> bool:
        key = _stem_key(pieces.stem)
        prefixes = pieces.prefixes[-1:] in ((), (ARTICLE,)) or len(before[key]) > 1
        return prefixes and (not pieces.suffixes or len(after[key]) > 1)

    return [min(filter(is_proven, each), key=lambda pieces: len(pieces.stem)) for each in readings]


def _marked_splits(word: str) -> Iterator[Pieces]:
    yield Pieces((), word)
    for prefixes, rest in _marked_prefixes(word):
        found = [Pieces(prefixes, rest)] if prefixes else []
        definite = "A" + rest if prefixes[-1:] == ("li",) and rest.startswith("l") else rest
        if match := _WITH_ARTICLE.fullmatch(definite):
            found.append(Pieces((*prefixes, ARTICLE), "".join(match.groups(""))))
        elif rest.endswith(_PRONOUNS) and not rest.startswith(ARTICLE):
            endings = filter(rest.endswith, _PRONOUNS)
            found += [Pieces(prefixes, rest.removesuffix(ending), (ending,)) for ending in endings]
        yield from (pieces for pieces in found if _can_be_host(pieces) and pieces.joined() == word)


def _marked_prefixes(word: str) -> Iterator[tuple[tuple[str, ...], str]]:
    """A conjunction, a particle, both or neither."""
    starts: list[tuple[tuple[str, ...], str]] = [((), word)]
    if word.startswith(("wa", "fa")):
        starts.append(((word[:2],), word[2:]))
    for found, rest in starts:
        yield found, rest
        if rest.startswith(("bi", "li", "la", "ka")) or (rest[:2] == "sa" and _IMPERFECT.match(rest, 2)):
            yield (*found, rest[:2]), rest[2:]


def _can_be_host(pieces: Pieces) -> bool:
    if pieces.prefixes[-1:] in (("bi",), ("la",)) and pieces.stem in _PRONOUNS:
        return not pieces.suffixes
    return len(bare(pieces.stem)) > 1 and _HOST.match(pieces.stem) is not None


def _stem_key(stem: str) -> str:
    """What the cases and moods of a stem share. Stems of two letters are alike too often by chance."""
    if len(bare(stem)) < 3:
        return stem
    key = stem.rstrip("aiuoFNK")
    return key[:-1] + "t" if key.endswith("p") else key
