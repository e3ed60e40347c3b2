"""Counting n-grams of integers. The language models and the phrase tables both start from these counts."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array, number_distinct, row_of_each
from smtdiac._progress import progress

UNKNOWN, BEGIN, END, FIRST_WORD = range(4)
MAX_ORDER = 10


class Counted(NamedTuple):
    """One order's distinct n-grams, sorted by context and then word. The first is the vocabulary."""

    context: Array  # the n-gram without its last word, as a row of the order below
    word: Array
    suffix: Array  # the n-gram without its first word, likewise
    occurrences: Array


def with_sentence_marks(words: Array, sentence_starts: Array) -> Array:
    """The words, with BEGIN and END around each sentence."""
    sentences = len(sentence_starts) - 1
    stream = np.full(len(words) + 2 * sentences, END, words.dtype)
    stream[np.arange(len(words)) + 2 * row_of_each(sentence_starts) + 1] = words
    stream[sentence_starts[:-1] + 2 * np.arange(sentences)] = BEGIN
    return stream


def count_ngrams(chunks: Iterable[Array], vocabulary_size: int, order: int) -> list[Counted]:
    """Each chunk holds whole sentences with their marks. Sorting chunk by chunk keeps the memory low."""
    streams = list(chunks)
    zeros, vocabulary = np.zeros(vocabulary_size, np.int32), np.arange(vocabulary_size, dtype=np.int32)
    unigrams = sum(
        (np.bincount(stream, minlength=vocabulary_size) for stream in streams), zeros.astype(np.int64)
    )
    orders = [Counted(zeros, vocabulary, zeros, unigrams)]
    # For each place, the row of the n-gram that starts there. One past the last row means none.
    rows = list(streams)
    for size in progress(range(2, order + 1), "counting n-grams", "order"):
        nothing = len(orders[-1].word) * vocabulary_size
        found = []
        for chunk, stream in enumerate(streams):
            last_words = stream[size - 1 :]
            keys = rows[chunk][: len(last_words)].astype(np.int64)
            keys *= vocabulary_size
            keys += last_words
            keys[last_words == BEGIN] = nothing
            distinct, numbers, places = number_distinct(np.minimum(keys, nothing, out=keys))
            found.append(
                (distinct, rows[chunk][places + 1].astype(np.int32), np.bincount(numbers).astype(np.int32))
            )
            rows[chunk] = numbers

        ends = np.cumsum([len(keys) for keys, _, _ in found])
        all_keys, suffixes, counts = map(np.concatenate, zip(*found, strict=True))
        del found
        distinct, numbers, places = number_distinct(all_keys)
        for chunk, renumbered in enumerate(np.split(numbers, ends[:-1])):
            rows[chunk] = renumbered[rows[chunk]]
        real = np.searchsorted(distinct, nothing)
        contexts, words = np.divmod(distinct[:real], vocabulary_size)
        totals = np.bincount(numbers, counts)[:real].astype(np.int64)
        orders.append(
            Counted(contexts.astype(np.int32), words.astype(np.int32), suffixes[places[:real]], totals)
        )
    return orders


def spell_ngrams(contexts: list[Array], words: list[Array], rows: Array) -> Array:
    """[row, position]: the words of some n-grams of the highest of the given orders."""
    columns = []
    for context, word in zip(reversed(contexts), reversed(words), strict=True):
        columns.append(word[rows])
        rows = context[rows]
    return np.stack(columns[::-1], axis=1)
