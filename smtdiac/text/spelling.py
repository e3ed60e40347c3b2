"""Arabic as people type it: the letters and marks that the decoder should take it to mean, and mending it."""

import functools
import unicodedata

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.completeness import incomplete_tokens
from smtdiac.text.convention import linked_form
from smtdiac.text.known_words import KnownWords
from smtdiac.text.proclitics import splits
from smtdiac.text.script import LIGATURE
from smtdiac.text.segment import Segments, code_points, segment

_ALEF, _LAM, _YEH, _DOTLESS = map(ARABIC.symbols.index, "اليى")
_KASRA, _SUKUN, _FATHATAN = map(ARABIC.bits, from_buckwalter("ioF"))
_COMMON_PREFIXES = [bytes(map(ARABIC.symbols.index, prefix)) for prefix in ("و", "ال", "ف")]
# Without their last letter. A model without a lexicon has only these to go by.
_DOTLESS_PARTICLES = {
    bytes(map(ARABIC.symbols.index, word[:-1])) for word in ("على", "إلى", "الى", "حتى", "متى", "لدى", "سوى")
}


def with_final_yehs(segments: Segments, known: KnownWords) -> Array:
    """The symbols, with each final Persian yeh read as whichever of ي and ى makes the commoner word."""
    last, bits = segments.token_starts[1:] - 1, segments.bits
    persian = np.isin(segments.codes[segments.offsets[last]], code_points(ARABIC.final_lookalikes))
    marked_as_yeh = (bits[last] & ~np.uint16(_FATHATAN) != 0) | (bits[last - 1] & _KASRA != 0)
    doubtful = (
        persian & (segments.symbols[last] == _YEH) & ~marked_as_yeh & (np.diff(segments.token_starts) > 1)
    )
    is_dotless = functools.cache(functools.partial(_ends_in_dotless_yeh, known))
    symbols, letters = segments.symbols.copy(), segments.symbols.tobytes()
    for start, end in zip(
        segments.token_starts[:-1][doubtful].tolist(), last[doubtful].tolist(), strict=True
    ):
        if is_dotless(letters[start:end]):
            symbols[end] = _DOTLESS
    return symbols


def _ends_in_dotless_yeh(known: KnownWords, stem: bytes) -> bool:
    """An unknown word is judged by itself without proclitics, or with others."""
    cores = [stem, *(split.rest[:-1] for split in splits(stem + bytes([_YEH])))]
    for relative in (*cores, *(prefix + cores[-1] for prefix in _COMMON_PREFIXES)):
        dotless, dotted = (known.count(relative + bytes([letter])) for letter in (_DOTLESS, _YEH))
        if dotless or dotted:
            return dotless > dotted
    return not _DOTLESS_PARTICLES.isdisjoint(cores)


def with_linking_vowels(segments: Segments) -> Array:
    """The given labels, with the vowel that models know where a writer has sukun before a silent alef."""
    symbols, given, starts = segments.symbols, segments.given, segments.token_starts
    tokens = np.flatnonzero((segments.bits[starts[1:-1] - 1] == _SUKUN) & (symbols[starts[1:-1]] == _ALEF))
    if not len(tokens):
        return given
    tokens = tokens[~incomplete_tokens(symbols, given, starts, ARABIC)[tokens]]
    tokens = tokens[~np.isin(tokens + 1, segments.sentence_starts)]
    given, letters, labels = given.copy(), symbols.tobytes(), given.tobytes()
    for start, end in zip(starts[tokens].tolist(), starts[tokens + 1].tolist(), strict=True):
        article = letters[end + 1 : end + 2] == bytes([_LAM])
        given[end - 1] = _linking_label(letters[start:end], labels[start:end], article)
    return given


@functools.lru_cache(maxsize=4096)
def _linking_label(symbols: bytes, labels: bytes, before_article: bool) -> int:
    word = "".join(ARABIC.symbols[s] + ARABIC.labels[label] for s, label in zip(symbols, labels, strict=True))
    return int(segment(linked_form(word, before_article), ARABIC).given[-1])


def mended_codes(segments: Segments, meant: Array) -> Array:
    """The text's code points, with the `meant` letter for each casual one."""
    codes = segments.codes.copy()
    places = np.flatnonzero(meant != segments.symbols)
    offsets = segments.offsets[places]
    # A letter that a combining hamza completes is more than its first character.
    kinds = ARABIC.kinds[codes[offsets]]
    offsets = offsets[(kinds == segments.symbols[places]) | (kinds == LIGATURE)]
    firsts, ends = (np.searchsorted(segments.offsets, offsets, side) for side in ("left", "right"))
    for offset, first, end in zip(offsets.tolist(), firsts.tolist(), ends.tolist(), strict=True):
        # In another ligature, the same marks could belong to another letter.
        if end - first == 1 or not segments.bits[first:end].any():
            codes[offset] = _mended(int(segments.codes[offset]), meant[first:end].tobytes())
    return codes


@functools.lru_cache(maxsize=1024)
def _mended(code: int, meant: bytes) -> int:
    """A presentation form keeps its shape. The letters of other languages' keyboards are left alone."""
    letters = "".join(ARABIC.symbols[symbol] for symbol in meant)
    written = unicodedata.normalize("NFKC", chr(code))
    if written.strip(ARABIC.letters):
        return code
    if written == chr(code):
        return ord(letters)
    return _shaped().get((_shape(code), letters), code)


def _shape(code: int) -> str:
    return unicodedata.decomposition(chr(code)).partition(" ")[0]


@functools.cache
def _shaped() -> dict[tuple[str, str], int]:
    codes = [*range(0xFB50, 0xFDF0), *range(0xFE70, 0xFEFD)]
    return {(_shape(code), unicodedata.normalize("NFKC", chr(code))): code for code in codes}
