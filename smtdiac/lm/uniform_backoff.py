"""Additive smoothing and absolute discounting, as in Hadj Ameur et al. 2015, equations 8 and 9.

Both spread what they take from a context's n-grams evenly over the vocabulary, and not by a shorter context.
"""

from collections.abc import Callable

import numpy as np

from smtdiac._arrays import Array
from smtdiac.lm.backoff import NEVER, BackoffModel, Order
from smtdiac.lm.counts import BEGIN, Counted


def additive(counts: list[Counted], amount: float) -> BackoffModel:
    """As if every n-gram had occurred `amount` more times."""
    added = amount * (len(counts[0].word) - 1)
    return _estimate(counts, lambda count, total: count / (total + added))


def absolute_discount(counts: list[Counted], amount: float) -> BackoffModel:
    """Every n-gram that occurred gives up `amount`, at most 1, of its count."""
    return _estimate(counts, lambda count, total: np.maximum(count - amount, 0) / np.maximum(total, 1))


def _estimate(counts: list[Counted], share_of: Callable[[Array, Array], Array]) -> BackoffModel:
    uniform = 1 / (len(counts[0].word) - 1)  # any word but <s>
    model: BackoffModel = []
    at_start = np.zeros(1, bool)
    for size, order in enumerate(counts, 1):
        # A context is shorter than the longest only at the start of a sentence.
        is_used = (at_start[order.context] | (size == len(counts))) & (order.word != BEGIN)
        occurrences = order.occurrences * is_used
        shares = share_of(occurrences, np.bincount(order.context, occurrences)[order.context])
        left = 1 - np.bincount(order.context, shares, len(at_start))
        if model:
            model[-1].log_backoff[:] = np.log10(left)
        log_probability = np.log10(shares + left[order.context] * uniform).astype(np.float32)
        model.append(Order(order.context, order.word, log_probability, np.zeros_like(log_probability)))
        at_start = at_start[order.context] | (order.word == BEGIN)
    model[0].log_probability[BEGIN] = NEVER
    return model
