"""A corpus as the streams of integers that n-grams are counted in."""

import itertools
from collections.abc import Iterator

import numpy as np

from smtdiac._arrays import Array, starts_of, take_rows
from smtdiac.corpus.corpus import Corpus
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN, with_sentence_marks
from smtdiac.text.script import SEPARATOR

_CHUNK_TOKENS = 3_000_000


def _chunks(corpus: Corpus) -> Iterator[tuple[Array, Array]]:
    starts = corpus.sentence_starts
    cuts = np.union1d(np.searchsorted(starts, np.arange(0, starts[-1], _CHUNK_TOKENS)), [len(starts) - 1])
    for first, end in itertools.pairwise(cuts):
        yield corpus.tokens[starts[first] : starts[end]], starts[first : end + 1] - starts[first]


def word_streams(corpus: Corpus, ids_of_forms: Array) -> Iterator[Array]:
    for tokens, starts in _chunks(corpus):
        yield with_sentence_marks(ids_of_forms[tokens], starts)


def character_streams(corpus: Corpus) -> Iterator[Array]:
    """Each word's units and a separator. A word whose marks are not trusted is one unknown character."""
    words = corpus.spellings
    ids = corpus.script.units(words.symbols, words.labels) + np.uint16(FIRST_WORD)
    ids = np.append(
        np.insert(ids, words.starts[1:], FIRST_WORD + SEPARATOR),
        np.array([UNKNOWN, FIRST_WORD + SEPARATOR], np.uint16),
    )
    id_starts = starts_of(np.append(words.lengths + 1, 2))
    rows = np.where(corpus.trusted, np.arange(len(words)), len(words))
    for tokens, starts in _chunks(corpus):
        indices, token_starts = take_rows(id_starts, rows[tokens])
        yield with_sentence_marks(ids[indices], token_starts[starts])
