"""Which words still lack a mark."""

import numpy as np

from smtdiac._arrays import Array, run_starts
from smtdiac.text.script import FIRST_LETTER, LACKS_MARK, SEPARATOR, Script
from smtdiac.text.segment import Segments


def gaps(units: Array, starts: Array, script: Script) -> tuple[Array, Array]:
    """Whether a mark is lacking at each symbol or the one before it, and at the end of each token."""
    before = np.empty(len(units) + 1, np.uint16)
    before[1:] = units
    lasts = before[starts[1:]]
    before[starts] = SEPARATOR
    faults = script.pair_faults
    return faults[before[:-1], units] == LACKS_MARK, faults[:, SEPARATOR][lasts] == LACKS_MARK


def sentences_with_gaps(plain: Segments, labels: Array, script: Script) -> Array | None:
    """The sentences of a plain text in which `labels` may leave a gap, if any. Every text comes through here.

    Laid out as in the text, the words have separators between them without further work.
    """
    spread = np.zeros(len(plain.codes) + 2, np.intp)
    spread[plain.slots] = script.first_units.take(plain.symbols) + labels
    faults = script.pair_faults.take(spread[:-1] * script.unit_count + spread[1:])
    if LACKS_MARK not in faults.tobytes():
        return None
    symbols = plain.slots.searchsorted(np.flatnonzero(faults == LACKS_MARK) + 1, "right") - 1
    tokens = plain.token_starts.searchsorted(symbols, "right") - 1
    tokens = tokens[~_is_abbreviation(plain.symbols, plain.token_starts, tokens, script)]
    if not len(tokens):
        return None
    sentences: Array = plain.sentence_starts.searchsorted(tokens, "right") - 1
    return sentences[run_starts(sentences)[:-1]]  # np.unique would first import numpy.ma, which is slow


def incomplete_tokens(symbols: Array, labels: Array, starts: Array, script: Script) -> Array:
    """In a script whose spelling does not show what is missing, that may be any word."""
    if not script.shows_gaps:
        words: Array = symbols[starts[:-1]] >= FIRST_LETTER
        return words
    inside, at_end = gaps(script.units(symbols, labels), starts, script)
    incomplete: Array = np.logical_or.reduceat(inside, starts[:-1]) | at_end
    tokens = np.flatnonzero(incomplete & (labels[starts[:-1]] == 0))
    incomplete[tokens] = ~_is_abbreviation(symbols, starts, tokens, script)
    return incomplete


def _is_abbreviation(symbols: Array, starts: Array, tokens: Array, script: Script) -> Array:
    found: Array = (starts[tokens + 1] - starts[tokens] == 1) & script.abbreviations[symbols[starts[tokens]]]
    return found
