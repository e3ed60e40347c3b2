"""A language model that counts n-grams in the corpus itself, through a suffix array (Zhang and Vogel 2006).

Nothing is estimated ahead or pruned, and memory hardly grows with the order. The orders are interpolated
as in Witten and Bell (1991), which needs only counts that the array gives:

    p(w | h) = (c(h w) + t(h) p(w | h without its first word)) / (c(h) + t(h))

where t(h) is the number of different words that follow h. Below the unigrams lies a uniform distribution
over the vocabulary, the end of sentence and one unknown word.
"""

import itertools
import math
import sys
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from smtdiac._memo import Memo
from smtdiac.errors import InputError

MAX_ORDER = 100
_START, _END, _UNKNOWN, _FIRST_WORD = range(4)
_CACHE_ENTRIES = 500_000

Ngram = tuple[int, ...]


class SuffixArrayModel:
    def __init__(self, sentences: Iterable[Sequence[str]], order: int = 6) -> None:
        if not 1 <= order <= MAX_ORDER:
            raise InputError(f"a suffix array's order must be from 1 to {MAX_ORDER}, not {order}")
        self.order = order
        self._ids: dict[str, int] = {}
        ids, tokens = self._ids, array("i")
        for words in filter(None, sentences):
            tokens.extend([_START, *(ids.setdefault(word, len(ids) + _FIRST_WORD) for word in words), _END])
        # The padding lets every suffix be read to the full order.
        self._tokens = np.concatenate([np.asarray(tokens, np.int32), np.full(order, _END, np.int32)])
        self._suffixes = _sorted_suffixes(self._tokens, len(tokens), order)
        self._shared = _shared_lengths(self._tokens, self._suffixes, order)
        # The hypotheses of one n-best list have most of their n-grams in common.
        self._spans: dict[Ngram, range] = {}
        self._follower_counts: dict[Ngram, int] = {}
        self._probabilities = Memo(self._probability, _CACHE_ENTRIES)

    def __contains__(self, word: object) -> bool:
        return word in self._ids

    @property
    def vocabulary_size(self) -> int:
        return len(self._ids)

    def count(self, words: Sequence[str]) -> int:
        """How often 1 to `order` words stand together in a sentence of the corpus."""
        if not 1 <= len(words) <= self.order:
            raise InputError(f"can count 1 to {self.order} words, not {len(words)}")
        return len(self._span(self._encode(words)))

    def probability(self, word: str | None, history: Sequence[str]) -> float:
        """The probability of `word`, or of the end if it is None, after a sentence's first words."""
        last = _END if word is None else self._ids.get(word, _UNKNOWN)
        return self._probabilities[(_START, *self._encode(history), last)[-self.order :]]

    def log_probability(self, words: Sequence[str]) -> float:
        """The natural logarithm of a whole sentence's probability."""
        ids = (_START, *self._encode(words), _END)
        ngrams = (ids[max(0, end - self.order) : end] for end in range(2, len(ids) + 1))
        return sum(math.log(self._probabilities[ngram]) for ngram in ngrams)

    def _encode(self, words: Sequence[str]) -> Ngram:
        return tuple(map(self._ids.get, words, itertools.repeat(_UNKNOWN)))

    def _probability(self, ngram: Ngram) -> float:
        if len(self._spans) > _CACHE_ENTRIES:
            self._spans, self._follower_counts = {}, {}
        history = ngram[:-1]
        if history:
            probability = self._probabilities[ngram[1:]]
            total = len(self._span(history))
            followers = self._followers(history) if total else 0
        else:
            probability = 1 / (len(self._ids) + 2)
            total = len(self._suffixes) - len(self._span((_START,)))  # the start is never predicted
            followers = len(self._ids) + 1
        if total:
            probability = (len(self._span(ngram)) + followers * probability) / (total + followers)
        return max(probability, sys.float_info.min)

    def _span(self, ngram: Ngram) -> range:
        """The places in the array of the suffixes that start with `ngram`."""
        if not ngram:
            return range(len(self._suffixes))
        if (span := self._spans.get(ngram)) is None:
            within = self._span(ngram[:-1])
            suffixes, word_after = self._suffixes.data, self._tokens.data[len(ngram) - 1 :].__getitem__
            low = bisect_left(suffixes, ngram[-1], within.start, within.stop, key=word_after)
            high = bisect_right(suffixes, ngram[-1], low, within.stop, key=word_after)
            span = self._spans[ngram] = range(low, high)
        return span

    def _followers(self, history: Ngram) -> int:
        if (count := self._follower_counts.get(history)) is None:
            span = self._span(history)
            # The next word changes wherever two neighbours share the history and no more.
            changes = np.count_nonzero(self._shared[span.start : span.stop - 1] == len(history))
            count = self._follower_counts[history] = int(changes) + 1
        return count


def _sorted_suffixes(tokens: NDArray[np.int32], count: int, depth: int) -> NDArray[np.int32]:
    """The first `count` positions, sorted by at least their next `depth` tokens, by prefix doubling."""
    keys = tokens.astype(np.int64)
    length = 1
    while length < depth:
        ranks = keys if length == 1 else np.unique(keys, return_inverse=True)[1]
        keys = ranks * (ranks.max() + 2)
        keys[:-length] += ranks[length:] + 1
        length *= 2
    return np.argsort(keys[:count]).astype(np.int32)


def _shared_lengths(tokens: NDArray[np.int32], suffixes: NDArray[np.int32], depth: int) -> NDArray[np.uint8]:
    """How many tokens, up to `depth`, each suffix has in common with the next in the array."""
    shared = np.zeros(max(0, len(suffixes) - 1), np.uint8)
    equal = np.arange(len(shared))
    for offset in range(depth):
        equal = equal[tokens[suffixes[equal] + offset] == tokens[suffixes[equal + 1] + offset]]
        shared[equal] += 1
    return shared
