"""Katz's back-off with Good-Turing discounts (Katz 1987)."""

import numpy as np

from smtdiac._arrays import Array
from smtdiac.lm.backoff import NEVER, BackoffModel, Order
from smtdiac.lm.counts import BEGIN, Counted

_RELIABLE_ABOVE = 5  # Katz's k
_FALLBACK_DISCOUNT = 0.5
_NOTHING = 1e-9


def discount_ratios(occurrences: Array) -> Array:
    """By count, from 0 to k + 1: the part of it that an n-gram keeps."""
    seen = np.bincount(np.minimum(occurrences, _RELIABLE_ABOVE + 2), minlength=_RELIABLE_ABOVE + 2)
    counts = np.arange(1, _RELIABLE_ABOVE + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        reliable = (_RELIABLE_ABOVE + 1) * seen[_RELIABLE_ABOVE + 1] / seen[1]
        ratios = ((counts + 1) * seen[counts + 1] / (counts * seen[counts]) - reliable) / (1 - reliable)
    # Little text, or few distinct words, gives counts of counts that make no sense.
    ratios = np.where((ratios > 0) & (ratios < 1), ratios, 1 - _FALLBACK_DISCOUNT / counts)
    return np.concatenate(([1.0], ratios, [1.0]))


def estimate(counts: list[Counted]) -> BackoffModel:
    model: BackoffModel = []
    below = np.ones(1)
    for order in counts:
        occurrences = order.occurrences * (order.word != BEGIN)
        kept = occurrences * discount_ratios(occurrences)[np.minimum(occurrences, _RELIABLE_ABOVE + 1)]
        totals, kept_totals = (np.bincount(order.context, each, len(below)) for each in (occurrences, kept))
        # A context with only reliable counts would leave nothing for other words, so it counts once more.
        totals = totals + (totals - kept_totals < _NOTHING)
        probability, left = kept / totals[order.context], 1 - kept_totals / totals
        if model:
            unseen = 1 - np.bincount(order.context, below[order.suffix], len(below))
            is_complete = unseen < _NOTHING
            probability /= np.where(is_complete, 1 - left, 1)[order.context]
            model[-1].log_backoff[:] = np.log10(np.where(is_complete, 1, left / np.maximum(unseen, _NOTHING)))
        else:
            takers = (occurrences == 0) & (order.word != BEGIN)
            takers = takers if takers.any() else order.word != BEGIN
            probability += takers * left / takers.sum()
        log_probability = np.log10(np.maximum(probability, 10**NEVER)).astype(np.float32)
        model.append(Order(order.context, order.word, log_probability, np.zeros_like(log_probability)))
        below = probability
    return model
