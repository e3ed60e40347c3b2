"""One log-linear classifier for each morphological feature of a word in its sentence.

They read the same attributes, so their weights stand side by side in one table.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from smtdiac._arrays import Array, Arrays, number_distinct, run_starts
from smtdiac._hashing import combine, look_up
from smtdiac._progress import progress
from smtdiac.morphology.features import STARTS, VALUE_COUNT, bits_of
from smtdiac.tagging.crf_attributes import BareText, token_attributes

_LEAST_COUNT = 3  # of an attribute
_BATCH, _RATE = 1024, 0.06
_LEAST_EXAMPLES, _MOST_PASSES = 500_000, 12  # a small text is read several times
_SIZES = np.diff(STARTS)


def attributes(text: BareText, possible: Array) -> Iterator[Array]:
    """Columns of keys, by token. `possible` is the union of the masks of each token's analyses."""
    for _, keys in token_attributes(text):
        yield keys
    before = text.neighbours(text.words)[0]
    possible_before, possible_after = text.neighbours(possible)
    start = text.affixes(2)[0]
    start_before, start_after = text.neighbours(start)
    groups = (
        (possible,),
        (possible_before,),
        (possible_after,),
        (before, possible),
        (before, text.words),
        (text.neighbours(before)[0], start_before),
        (start_before, start, start_after),
    )
    for number, columns in enumerate(groups):
        yield combine(number, len(columns), *columns)


class FeatureClassifiers:
    def __init__(self, arrays: Arrays) -> None:
        self._keys = arrays["keys"]
        self._weights = arrays["weights"].view(np.float16).reshape(len(self._keys), VALUE_COUNT)
        if not np.isfinite(self._weights).all():
            raise ValueError("the weights of the classifiers are not numbers")

    def probabilities(self, text: BareText, possible: Array) -> Array:
        """[token, value]"""
        scores = np.zeros((len(possible), VALUE_COUNT), np.float32)
        for keys in attributes(text, possible):
            found, rows = look_up(self._keys, keys)
            scores[found] += self._weights[rows]
        return _normalized(_exponentials(scores))


def agreement(probabilities: Array, tokens: Array, masks: Array) -> tuple[Array, Array]:
    """For analyses of these tokens: their log-probabilities, and how many predicted values they have."""
    bits = bits_of(masks)
    logs, matches = np.zeros(len(masks), np.float32), np.zeros(len(masks), np.float32)
    for first, end in itertools.pairwise(STARTS):
        own = probabilities[:, first:end]
        logs += np.log(np.einsum("ij,ij->i", own[tokens], bits[:, first:end]) + 1e-6)
        matches += bits[np.arange(len(masks)), first + own.argmax(axis=1)[tokens]]
    return logs, matches


def train_classifiers(text: BareText, possible: Array, masks: Array, examples: Array, seed: int) -> Arrays:
    """AdaGrad on the likelihood that each of the `examples`' values is one that its mask allows."""
    rows, keys = _numbered(column[examples] for column in attributes(text, possible))
    masks = masks[examples]
    weights = np.zeros((len(keys) + 1, VALUE_COUNT), np.float32)  # the last row is for rare attributes
    squares = np.full(len(weights), 1e-2, np.float32)
    random = np.random.default_rng(seed)
    passes = min(_MOST_PASSES, -(-_LEAST_EXAMPLES // max(1, len(examples))))
    order = np.concatenate([random.permutation(len(examples)) for _ in range(passes)])
    size = min(_BATCH, len(examples) // 10 + 1)
    for first in progress(range(0, len(order), size), "training classifiers", " batches"):
        batch = order[first : first + size]
        used = rows[:, batch]
        exponentials = _exponentials(weights[used].sum(axis=0))
        gradients = _normalized(exponentials * bits_of(masks[batch])) - _normalized(exponentials)
        places = np.argsort(used.ravel(), kind="stable")
        ordered = used.ravel()[places]
        starts = run_starts(ordered)[:-1]
        touched = ordered[starts]
        summed = np.add.reduceat(gradients.T.take(places % len(batch), axis=1), starts, axis=1).T
        squares[touched] += np.square(summed).mean(axis=1)
        weights[touched] += summed * (_RATE / np.sqrt(squares[touched]))[:, None]
        weights[-1] = 0
    order = np.argsort(keys)
    # A model file has no type for floats of half the size.
    return {"keys": keys[order], "weights": weights[order].astype(np.float16).view(np.uint16).ravel()}


def _numbered(columns: Iterator[Array]) -> tuple[Array, Array]:
    """[column, token]: the row of each attribute, or -1 for a rare one. Also the rows' keys."""
    rows, kept_keys, total = [], [], 0
    for keys in columns:
        # Shorter keys sort faster, and forty bits still tell a column's attributes apart.
        _, which, examples = number_distinct(keys >> np.uint64(24))
        kept = np.bincount(which) >= _LEAST_COUNT
        rows.append(np.where(kept, total + np.cumsum(kept) - 1, -1).astype(np.int32)[which])
        kept_keys.append(keys[examples[kept]])
        total += int(kept.sum())
    return np.stack(rows), np.concatenate(kept_keys)


def _exponentials(scores: Array) -> Array:
    exponentials: Array = np.exp(np.clip(scores, -30, 30))
    return exponentials


def _normalized(values: Array) -> Array:
    shares: Array = values / np.repeat(np.add.reduceat(values, STARTS[:-1], axis=1), _SIZES, axis=1)
    return shares
