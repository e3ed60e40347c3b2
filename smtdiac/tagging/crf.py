"""A linear-chain conditional random field, stored as arrays. Using one needs no crfsuite."""

from collections.abc import Iterable

import numpy as np

from smtdiac._arrays import Array, Arrays, take_rows
from smtdiac._hashing import look_up

# What one template sees: the items it applies to, and the key of its attribute at each.
Attribute = tuple[Array, Array]


class Crf:
    """`keys` are the sorted attributes. Each has a row of `labels` and of their `weights`."""

    def __init__(self, arrays: Arrays) -> None:
        self._keys, self._labels, self._weights = arrays["keys"], arrays["labels"], arrays["weights"]
        self._starts, self._priors = arrays["labels_starts"].astype(np.int64), arrays["priors"]
        self.label_count = len(self._priors)
        self.transitions = arrays["transitions"].reshape(self.label_count, self.label_count)
        if not (
            len(self._starts) == len(self._keys) + 1
            and self._starts[-1] == len(self._labels) == len(self._weights)
            and (np.diff(self._starts, prepend=0) >= 0).all()
            and self._labels.dtype == np.uint8
            and int(self._labels.max(initial=0)) < self.label_count
            and all((np.abs(each) < 1e5).all() for each in (self._weights, self._priors, self.transitions))
        ):
            raise ValueError("the weights of a CRF do not fit together")

    def scores(self, attributes: Iterable[Attribute], item_count: int) -> Array:
        """[item, label]"""
        scores = np.tile(self._priors.astype(np.float32), (item_count, 1))
        for items, keys in attributes:
            found, rows = look_up(self._keys, keys)
            entries, starts = take_rows(self._starts, rows)
            scores[np.repeat(items[found], np.diff(starts)), self._labels[entries]] += self._weights[entries]
        return scores

    def best_labels(self, scores: Array, starts: Array) -> Array:
        """The Viterbi path of each sequence. All sequences advance together, one place at a time."""
        firsts, lengths = starts[:-1], np.diff(starts)
        best, before = scores.copy(), np.zeros(scores.shape, np.uint8)
        steps = [firsts[lengths > place] + place for place in range(1, int(lengths.max(initial=0)))]
        for items in steps:
            ways = best[items - 1, :, None] + self.transitions
            before[items] = ways.argmax(axis=1)
            best[items] += ways.max(axis=1)
        labels: Array = best.argmax(axis=1)
        for items in reversed(steps):
            labels[items - 1] = before[items, labels[items]]
        return labels
