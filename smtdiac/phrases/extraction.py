"""Phrase pairs from n-gram counts (Schlippe et al. 2008, section 4.1).

The alignment is monotone and one to one, and a target token tells its source. So the phrase pairs are just
the target's n-grams, and p(source | target) is always one.
"""

from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array, number_distinct, rank_in_row, run_starts, threshold_for
from smtdiac.lm.counts import Counted, spell_ngrams

NO_SOURCE = -1


class Phrases(NamedTuple):
    """The pairs of one length."""

    sources: Array  # [pair, position]
    targets: Array  # [pair, position]
    pair_counts: Array
    source_counts: Array
    scores: Array  # [pair, score], natural logs: relative frequency, lexical weight


def extract_phrases(
    counts: list[Counted],
    source_of: Array,
    *,
    least_count: int = 1,
    most_options: int = 8,
    limit: int | None = None,
) -> list[Phrases]:
    """Pairs of each length up to the counts' order. No phrase spans a token whose source is NO_SOURCE.

    Pruning spares the pairs of one token. Longer ones need `least_count` occurrences and a place among the
    `most_options` of their source, and the most frequent `limit` of them stay.
    """
    longer = np.concatenate(
        [order.occurrences[order.occurrences >= least_count] for order in counts[1:]] or [np.zeros(0)]
    )
    threshold = max(least_count - 1, threshold_for(longer, limit))
    lexical = np.zeros(len(source_of))
    phrases = []
    source_rows = np.zeros(1, np.int64)
    for length, order in enumerate(counts, 1):
        before, last = source_rows[order.context], source_of[order.word]
        rows = np.flatnonzero((before != NO_SOURCE) & (last != NO_SOURCE) & (order.occurrences > 0))
        _, numbers, _ = number_distinct(before[rows] * (int(source_of.max()) + 1) + last[rows])
        pair_counts = order.occurrences[rows]
        source_counts = np.bincount(numbers, pair_counts)[numbers]
        source_rows = np.full(len(order.word), NO_SOURCE, np.int64)
        # A rare source has no frequent extension.
        source_rows[rows] = np.where(source_counts > threshold, numbers, NO_SOURCE)

        kept = np.flatnonzero(pair_counts > (threshold if length > 1 else 0))
        kept = kept[np.lexsort((-pair_counts[kept], numbers[kept]))]
        if length > 1:
            kept = kept[rank_in_row(run_starts(numbers[kept])) < most_options]
        frequencies = np.log(pair_counts[kept] / source_counts[kept])
        if length == 1:
            lexical[rows[kept]] = frequencies
        below = counts[:length]
        targets = spell_ngrams([each.context for each in below], [each.word for each in below], rows[kept])
        scores = np.stack((frequencies, lexical[targets].sum(axis=1)), axis=1)
        phrases.append(Phrases(source_of[targets], targets, pair_counts[kept], source_counts[kept], scores))
    return phrases
