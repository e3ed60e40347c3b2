"""What a rule-based system's label for a letter says about the right one, in words seen or unseen.

A letter's score is log p(label | the rule's labels, letter) - log p(label | letter). It adds to the other
models only what they do not know, and is 0 where the rule output is missing.
"""

from collections.abc import Iterator

import numpy as np

from smtdiac._arrays import Array, Arrays, row_of_each
from smtdiac._hashing import combine, look_up
from smtdiac.corpus.words import Words
from smtdiac.decoding.postediting.alignment import MISSING

_SMOOTHING = 3.0  # times Witten and Bell's: the letters of repeated words are not independent evidence
_LEAST_COUNT = 3
_BEYOND_WORD = 254


def _contexts(rule: Words) -> Iterator[Array]:
    """Ever narrower contexts of each letter. The first knows nothing of the rule's labels."""
    left = rule.starts[1:][row_of_each(rule.starts)] - 1 - np.arange(len(rule.symbols))
    before, after = np.roll(rule.labels, 1), np.roll(rule.labels, -1)
    before[rule.starts[:-1]] = after[rule.starts[1:] - 1] = _BEYOND_WORD
    keys = combine(rule.symbols, left == 0)
    yield keys
    for columns in ((rule.labels,), (after,), (before, np.minimum(left, 3))):
        keys = combine(keys, *columns)
        yield keys


def learn_evidence(rule: Words, right: Array, usable: Array, label_count: int) -> Arrays:
    """`right` are the correct labels of the rule's letters, of which only the `usable` ones count."""
    usable = usable & (rule.labels != MISSING)
    right = right[usable]
    wider = np.full((1, label_count), 1 / label_count)
    owners = np.zeros(len(right), np.int64)
    plain = None
    all_keys, all_scores = [], []
    for keys in _contexts(rule):
        distinct, examples, which = np.unique(keys[usable], return_index=True, return_inverse=True)
        counts = np.bincount(which * label_count + right, minlength=len(distinct) * label_count)
        counts = counts.reshape(-1, label_count)
        totals, doubt = (
            counts.sum(axis=1, keepdims=True),
            _SMOOTHING * (counts > 0).sum(axis=1, keepdims=True),
        )
        parents = owners[examples]
        wider, owners = (counts + doubt * wider[parents]) / (totals + doubt), which
        plain = wider if plain is None else plain[parents]
        kept = totals[:, 0] >= _LEAST_COUNT
        all_keys.append(distinct[kept])
        all_scores.append(np.log(wider / plain)[kept])
    order = np.argsort(np.concatenate(all_keys))
    return {
        "keys": np.concatenate(all_keys)[order],
        "scores": np.concatenate(all_scores)[order].astype(np.float32).ravel(),
    }


class LetterEvidence:
    def __init__(self, arrays: Arrays, label_count: int) -> None:
        self._keys = arrays["keys"]
        self._scores = arrays["scores"].reshape(len(self._keys), label_count)
        if not (np.abs(self._scores) < 1e3).all():
            raise ValueError("the scores of the rule's labels are no usable numbers")

    def scores(self, rule: Words) -> Array:
        """[letter, label], by the narrowest context that training saw."""
        scores = np.zeros((len(rule.symbols), self._scores.shape[1]), np.float32)
        for keys in _contexts(rule):
            found, rows = look_up(self._keys, keys)
            scores[found] = self._scores[rows]
        return scores
