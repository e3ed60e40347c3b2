"""The conjunctions, prepositions and article that Arabic writes onto the front of a word."""

from collections.abc import Iterator
from typing import NamedTuple

from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.segment import segment

_SHADDA, _KASRA, _SUKUN = map(ARABIC.bits, from_buckwalter("~io"))
_TANWEEN = ARABIC.bits(from_buckwalter("FNK"))
_ALEF, _LAM = map(ARABIC.symbols.index, "ال")
_SUN_LETTERS = set(map(ARABIC.symbols.index, from_buckwalter("tvd*rzs$SDTZln")))
_SHORTEST_HOST = 3  # two letters end too many words by chance


class Split(NamedTuple):
    prefix: bytes
    bits: list[int]
    rest: bytes  # as it is written on its own
    elided: int = 0  # letters at the start of `rest` that the word leaves out
    has_article: bool = False

    @property
    def is_certain(self) -> bool:
        """Whether the word is unlikely to begin so by chance."""
        return self.has_article or self.rest[:2] == bytes([_ALEF, _LAM])


def _prefixes() -> dict[bytes, list[int]]:
    particles = ["", "bi", "ka", "li", "Al", "biAl", "kaAl", "lil"]
    spelled = [conjunction + particle for conjunction in ("", "wa", "fa") for particle in particles][1:]
    found = segment(from_buckwalter(" ".join(spelled)), ARABIC)
    spans = map(slice, found.token_starts[:-1], found.token_starts[1:])
    return {found.symbols[span].tobytes(): found.bits[span].tolist() for span in spans}


_PREFIXES = _prefixes()


def splits(word: bytes) -> Iterator[Split]:
    for size in range(1, min(5, len(word) - 1)):
        prefix, rest = word[:size], word[size:]
        if (bits := _PREFIXES.get(prefix)) is None:
            continue
        has_article = prefix[-1] == _LAM and not bits[-1]
        if has_article or len(rest) >= _SHORTEST_HOST:
            yield Split(prefix, bits, rest, has_article=has_article)
        if prefix[-1] == _LAM and not has_article and rest[0] == _LAM:
            # After li, the article loses its alef, and before another lam its lam too.
            yield Split(prefix, bits, bytes([_ALEF]) + rest, elided=1)
            yield Split(prefix, bits, bytes([_ALEF, _LAM]) + rest, elided=2)


def attached(split: Split, symbols: bytes, bits: list[int]) -> tuple[bytes, list[int]]:
    """The letters and marks of a word with the split's prefix."""
    prefix, bits = list(split.bits), bits[split.elided :]
    if split.has_article:
        bits = [marks & ~_TANWEEN for marks in bits]
        if symbols[0] in _SUN_LETTERS:
            bits[0] |= _SHADDA * (bits[0] != _SUKUN)
        else:
            prefix[-1] = _KASRA if symbols[0] == _ALEF else _SUKUN
    if symbols[split.elided] == _ALEF:
        bits[0] = 0  # it is silent now
    return split.prefix + symbols[split.elided :], prefix + bits
