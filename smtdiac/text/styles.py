"""Styles: which of a word's marks are written. Arabic is in Buckwalter here, to read left to right."""

import re

import numpy as np

from smtdiac._arrays import Array, row_sums
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter
from smtdiac.text.completeness import gaps
from smtdiac.text.known_words import KnownWords
from smtdiac.text.minimal import fewest_marks
from smtdiac.text.script import FIRST_LETTER, LINE_END, Script
from smtdiac.text.segment import Segments

_SHADDA, _FATHA, _DAMMA, _KASRA, _SUKUN, _FATHATAN = map(ARABIC.bits, from_buckwalter("~auioF"))
_TANWEEN = ARABIC.bits(from_buckwalter("FNK"))
_ALEF, _LAM, _WAW, _YEH, _TA_MARBUTA, _TA, _MEEM, _NOON = map(
    ARABIC.symbols.index, from_buckwalter("Alwyptmn")
)
_STARTS_PRONOUN, _ENDS_PRONOUN = ARABIC.symbol_set("هك"), ARABIC.symbol_set("هكمنا")
_IS_ALEF, _IS_SILENT = ARABIC.symbol_set("اىآ"), ARABIC.symbol_set("اىو")
_IS_PAUSE, _IS_CLOSING = ARABIC.symbol_set(".،:؛؟!"), ARABIC.symbol_set(')"')
_SYMBOLS, _LABELS = to_buckwalter(ARABIC.symbols), [to_buckwalter(label) for label in ARABIC.labels]
_BITS_OF_LABEL = bytes(ARABIC.label_bits.tolist()).ljust(256, b"\0")
_RARE_FORM = 0.01  # of a word's occurrences: below it are slips, and readings that nobody thinks of

# A case vowel and a pronoun. Words also end in k and nA by themselves, so those need the lexicon's word.
_PRONOUN = re.compile(
    r"(?:(?<=[au])hu|(?<=i)hi|(?<=[aui])ku(?=.))(?:m[oui]|maA|n~a)?$|(?<=[aui])(?:haA|(?P<doubtful>k[ai]|naA))$"
)
_DEFINITE = re.compile(r"(?:>a)?(?:[wf]a)?(?:(?:bi|ka)?Al(?:o(?!t[ai])|.~)|lil(?:o|.~|~))")
_PREPOSITION = re.compile(r"(?:>a)?(?:[wf]a)?(?:la|bi)")
_DEMONSTRATIVE = re.compile(r"(?:ha\*ihi|\*alika|>uwla}ika)$")


def pauses(segments: Segments, script: Script) -> Array:
    """For each token, whether a pause follows: punctuation or the line's end, past closing signs."""
    firsts = segments.token_starts[:-1]
    line_ends = np.flatnonzero(script.kinds.take(segments.codes, mode="clip") == LINE_END)
    lines = np.searchsorted(line_ends, segments.offsets[firsts])
    spoken = np.flatnonzero(~_IS_CLOSING[segments.symbols[firsts]])
    paused = np.ones(len(firsts), bool)
    paused[spoken[:-1]] = _IS_PAUSE[segments.symbols[firsts[spoken[1:]]]] | (np.diff(lines[spoken]) > 0)
    return paused


def pausal(symbols: Array, bits: Array, kept: Array, starts: Array, paused: Array) -> Array:
    """The marks with the last vowel before each pause as it is spoken. An ending in `kept` stays."""
    ends = _endings(symbols, bits, starts)[paused & (np.diff(starts) > 1)]
    ends = ends[(kept[ends] | _SHADDA == _SHADDA) & (bits[ends] != 0) & ~_IS_ALEF[symbols[ends]]]
    letters, before, shadda = symbols[ends], bits[ends - 1], bits[ends] & _SHADDA
    long_vowel = ((letters == _WAW) & (before & _DAMMA > 0)) | ((letters == _YEH) & (before & _KASRA > 0))
    long_a = (bits[ends] & _FATHATAN > 0) & (letters != _TA_MARBUTA)
    spoken = bits.copy()
    spoken[ends] = shadda | np.where(long_a, _FATHA, _SUKUN * ((shadda == 0) & ~long_vowel))
    return spoken


def without_endings(symbols: Array, bits: Array, starts: Array, known: KnownWords) -> Array:
    """The marks but for the last vowel, and the case vowel before a pronoun."""
    stems = bits.copy()
    stems[_endings(symbols, bits, starts)[np.diff(starts) > 1]] &= _SHADDA
    has_pronoun = _ENDS_PRONOUN[symbols[starts[1:] - 1]] & (np.diff(starts) > 2)
    labels = ARABIC.label_of_bits[bits].tobytes()
    letters, bounds = symbols.tobytes(), starts.tolist()
    hosts: dict[tuple[bytes, bytes], int] = {}
    for token in np.flatnonzero(has_pronoun).tolist():
        word = letters[bounds[token] : bounds[token + 1]], labels[bounds[token] : bounds[token + 1]]
        if word not in hosts:
            hosts[word] = _host_length(*word, known)
        if hosts[word]:
            stems[bounds[token] + hosts[word] - 1] &= _SHADDA
    return stems


def incomplete_stems(segments: Segments) -> Array:
    """For each token, whether it lacks a mark even for a word whose ending is left out."""
    symbols, starts = segments.symbols, segments.token_starts
    last, second, third = (symbols.take(starts[1:] - back, mode="clip") for back in (1, 2, 3))
    suffix = np.select(
        [
            _STARTS_PRONOUN[third] & (second == _MEEM) & (last == _ALEF),
            (_STARTS_PRONOUN[second] & _ENDS_PRONOUN[last]) | ((second == _NOON) & (last == _ALEF)),
            _STARTS_PRONOUN[last] | _IS_ALEF[last],
        ],
        [3, 2, 1],
    )
    stem_ends = np.maximum(starts[1:] - suffix - 1, starts[:-1] + 1)
    in_stem = np.arange(len(symbols)) < np.repeat(stem_ends, np.diff(starts))
    lacking = gaps(ARABIC.units(symbols, segments.given), starts, ARABIC) & in_stem
    is_bare = (row_sums(segments.bits, starts) == 0) & segments.is_word()
    incomplete: Array = is_bare | (row_sums(lacking, starts) > 0)
    return incomplete


def minimal(
    symbols: Array,
    bits: Array,
    kept: Array,
    starts: Array,
    writable: Array,
    written: Array,
    known: KnownWords,
) -> Array:
    """The fewest marks that tell each word from the lexicon's other forms of it."""
    usable = writable.copy()
    # A fatha on the alef of a bare lam-alef would be read as the lam's.
    usable[1:] &= (written[1:] != _ALEF) | (written[:-1] != _LAM) | (bits[1:] & _FATHA == 0)
    columns = [column.astype(np.uint8).tobytes() for column in (symbols, bits, kept, usable)]
    found: dict[tuple[bytes, ...], bytes] = {}
    bounds, chosen = starts.tolist(), bytearray(len(bits))
    for token in np.flatnonzero(symbols[starts[:-1]] >= FIRST_LETTER).tolist():
        span = slice(bounds[token], bounds[token + 1])
        word = tuple(column[span] for column in columns)
        if word not in found:
            found[word] = fewest_marks(word[1], word[2], word[3], _forms_as_bits(word[0], known), _SHADDA)
        chosen[span] = found[word]
    return np.frombuffer(chosen, np.uint8).astype(np.uint16)


def _forms_as_bits(symbols: bytes, known: KnownWords) -> list[bytes]:
    forms = known.forms(symbols)
    least = _RARE_FORM * sum(count for _, count in forms)
    return [labels.translate(_BITS_OF_LABEL) for labels, count in forms if count >= least]


def _endings(symbols: Array, bits: Array, starts: Array) -> Array:
    """The letter that has each token's ending: the last, or the one whose tanween a silent letter follows."""
    last = starts[1:] - 1
    silent = _IS_SILENT[symbols[last]] & (bits[last - 1] & _TANWEEN > 0) & (last > starts[:-1])
    ends: Array = last - silent
    return ends


def _host_length(symbols: bytes, labels: bytes, known: KnownWords) -> int:
    """How many letters stand before the word's pronoun, if it has one that a short vowel precedes."""
    spelled = "".join(
        _SYMBOLS[symbol] + _LABELS[label] for symbol, label in zip(symbols, labels, strict=True)
    )
    pronoun = _PRONOUN.search(spelled)
    if not pronoun or _DEMONSTRATIVE.search(spelled):
        return 0
    length = len(symbols) - len(re.sub("[auio~]", "", pronoun[0]))
    host = spelled[: pronoun.start()]
    if length < 2 or _DEFINITE.match(host) or _PREPOSITION.fullmatch(host):
        return 0
    if not pronoun["doubtful"]:
        return length
    stem = symbols[:length]
    spellings = [stem, stem[:-1] + bytes([_TA_MARBUTA])] if stem[-1] == _TA else [stem]
    is_word = any(form[:-1] == labels[: length - 1] for each in spellings for form, _ in known.forms(each))
    return length if is_word and length > 2 else 0
