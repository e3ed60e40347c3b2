"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), with KenLM's conventions."""

from collections.abc import Iterator

import numpy as np

from smtdiac._arrays import Array, threshold_for
from smtdiac.lm.backoff import NEVER, BackoffModel, Order
from smtdiac.lm.counts import BEGIN, Counted

_FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)


def estimate(
    counts: list[Counted], limit: int | None = None, word_values: Array | None = None
) -> BackoffModel:
    """With a `limit`, keep only so many n-grams above the first order: those that add most likelihood.

    `word_values` weighs that gain by an n-gram's last two words. What a pruned n-gram had goes to its
    context's back-off weight, so every distribution still sums to one.
    """
    shares = list(_discounted_shares(counts))
    if limit is not None and sum(len(order.word) for order in counts[1:]) > limit:
        counts, shares = _pruned(counts, shares, limit, word_values)

    probabilities, backoffs = zip(*_interpolated(counts, shares), strict=True)
    model = [
        Order(
            order.context,
            order.word,
            np.log10(probability, dtype=np.float32),
            np.log10(backoff, dtype=np.float32),
        )
        for order, probability, backoff in zip(
            counts, probabilities, [*backoffs[1:], np.ones(len(counts[-1].word))], strict=True
        )
    ]
    model[0].log_probability[BEGIN] = NEVER
    return model


def discounts(adjusted_counts: Array) -> tuple[float, ...]:
    """For n-grams seen once, twice and more often (their equation 26)."""
    seen = np.bincount(np.minimum(adjusted_counts, 5), minlength=6).tolist()
    if not all(seen[1:4]):
        return _FALLBACK_DISCOUNTS
    scale = seen[1] / (seen[1] + 2 * seen[2])
    amounts = tuple(k - (k + 1) * scale * seen[k + 1] / seen[k] for k in (1, 2, 3))
    # Tiny vocabularies, such as letters, have counts of counts that give nonsense.
    return amounts if all(0 < amount <= k for k, amount in enumerate(amounts, 1)) else _FALLBACK_DISCOUNTS


def _discounted_shares(counts: list[Counted]) -> Iterator[Array]:
    """Each n-gram's discounted count over its context's total."""
    at_start = counts[0].word == BEGIN
    for size, order in enumerate(counts, 1):
        if size > 1:
            at_start = at_start[order.context]
        adjusted = order.occurrences.copy()
        if size < len(counts):  # a lower order counts the distinct words that precede it
            adjusted = np.where(at_start, adjusted, np.bincount(counts[size].suffix, minlength=len(adjusted)))
        if size == 1:
            adjusted[BEGIN] = 0
        discounted = adjusted - np.array([0, *discounts(adjusted)])[np.minimum(adjusted, 3)]
        yield discounted / np.maximum(np.bincount(order.context, adjusted), 1)[order.context]


def _interpolated(counts: list[Counted], shares: list[Array]) -> Iterator[tuple[Array, Array]]:
    """For each order, its probabilities and the back-off weights of its contexts."""
    below = np.array([1 / (len(counts[0].word) - 1)])  # any word but <s>
    for order, share in zip(counts, shares, strict=True):
        backoff = 1 - np.bincount(order.context, share, len(below))
        below = share + backoff[order.context] * below[order.suffix]
        yield below, backoff


def _pruned(
    counts: list[Counted], shares: list[Array], limit: int, word_values: Array | None
) -> tuple[list[Counted], list[Array]]:
    gains = [np.full(len(counts[0].word), np.inf, np.float32)]
    for size, (probability, _) in enumerate(_interpolated(counts, shares)):
        if size:
            order = counts[size]
            # New text repeats an n-gram less often than the text it was counted in.
            gain = (order.occurrences - 0.8) * -np.log1p(-shares[size] / probability)
            if word_values is not None:
                gain *= word_values[order.word] + word_values[counts[size - 1].word[order.context]]
            gains.append(gain.astype(np.float32))
    # An n-gram needs its context and its suffix.
    for size in range(len(counts) - 1, 1, -1):
        np.maximum.at(gains[size - 1], counts[size].context, gains[size])
        np.maximum.at(gains[size - 1], counts[size].suffix, gains[size])

    threshold = threshold_for(np.concatenate(gains[1:]), limit)
    kept_counts, kept_shares, rows = [], [], np.zeros(1, np.int32)
    for order, share, worth in zip(counts, shares, gains, strict=True):
        kept = worth > threshold
        context, word, suffix, occurrences = (column[kept] for column in order)
        kept_counts.append(Counted(rows[context], word, rows[suffix], occurrences))
        kept_shares.append(share[kept])
        rows = np.cumsum(kept, dtype=np.int32) - 1
    return kept_counts, kept_shares
