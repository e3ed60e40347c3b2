"""Word classes that keep what agreement and case depend on: the affixes, the vowel pattern and the ending.

A form has a key at each level, from the whole form down to its last label (lattices/src/word_classes.hpp).
It falls into the first level at which its key is among the most frequent.
"""

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, number_distinct
from smtdiac._key_table import build_key_table
from smtdiac.corpus.words import Words
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN

_CLASSES_PER_LEVEL = (300, 150, 300, 100)


def learn_classes(forms: Words, weights: Array, stemmer: Arrays) -> tuple[Arrays, Array, int]:
    """The table of classes, each form's class, and their vocabulary's size. Weightless forms have none."""
    keys = _core.Stemmer(stemmer).class_keys(forms.for_core()).reshape(len(forms), -1)
    classes = np.full(len(forms), UNKNOWN, np.int32)
    pending = np.flatnonzero(weights)
    chosen: list[Array] = []
    size = FIRST_WORD
    for level, limit in enumerate(_CLASSES_PER_LEVEL):
        distinct, which, _ = number_distinct(keys[pending, level])
        frequent = np.argsort(-np.bincount(which, weights[pending]), kind="stable")[:limit]
        numbers = np.full(len(distinct), UNKNOWN, np.int32)
        numbers[frequent] = size + np.arange(len(frequent))
        classes[pending] = numbers[which]
        pending = pending[classes[pending] == UNKNOWN]
        chosen.append(distinct[frequent])
        size += len(frequent)
    table, _ = build_key_table(np.concatenate(chosen), np.arange(FIRST_WORD, size))
    priors = np.log((np.bincount(classes, weights, size) + 1) / weights.sum(), dtype=np.float32)
    return {"classes": table, "priors": priors}, classes, size
