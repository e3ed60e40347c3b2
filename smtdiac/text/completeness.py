"""Which words still lack a mark."""

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, run_starts
from smtdiac.text.script import FIRST_LETTER, LACKS_MARK, SEPARATOR, Script
from smtdiac.text.segment import Segments


def worst_faults(symbols: Array, labels: Array, starts: Array, script: Script) -> Array:
    """For each token, the worst fault between its neighbouring units."""
    return _core.worst_faults(script.units(symbols, labels), starts, script.pair_faults)


def gaps(units: Array, starts: Array, script: Script) -> Array:
    """Whether a mark is lacking at each symbol or the one before it."""
    before = np.roll(units, 1)
    before[starts[:-1]] = SEPARATOR
    lacking: Array = script.pair_faults[before, units] == LACKS_MARK
    return lacking


def sentences_with_gaps(segments: Segments, labels: Array, script: Script) -> Array | None:
    """The sentences in which `labels` leave a word incomplete, if any."""
    tokens = incomplete_tokens(segments.symbols, labels, segments.token_starts, script).nonzero()[0]
    if not len(tokens):
        return None
    sentences: Array = segments.sentence_starts.searchsorted(tokens, "right") - 1
    return sentences[run_starts(sentences)[:-1]]  # np.unique would first import numpy.ma, which is slow


def incomplete_tokens(symbols: Array, labels: Array, starts: Array, script: Script) -> Array:
    """In a script whose spelling does not show what is missing, that may be any word."""
    if not script.shows_gaps:
        words: Array = symbols[starts[:-1]] >= FIRST_LETTER
        return words
    incomplete: Array = worst_faults(symbols, labels, starts, script) == LACKS_MARK
    if len(tokens := incomplete.nonzero()[0]):
        firsts = starts[tokens]
        is_bare_letter = (starts[tokens + 1] - firsts == 1) & (labels[firsts] == 0)
        incomplete[tokens] = ~(is_bare_letter & script.abbreviations[symbols[firsts]])
    return incomplete
