"""Finding marked words in the lexicon."""

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, row_of_each, row_sums, take_rows
from smtdiac.corpus.words import Words
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN
from smtdiac.phrases.lexicon import Lexicon


def form_ids(lexicon: Lexicon, compiled: _core.Lexicon, words: Words) -> Array:
    """Each word's id in the word model."""
    types = compiled.find(words.for_core())
    known = np.flatnonzero(types >= 0)
    forms, starts = take_rows(lexicon.arrays["form_starts"].astype(np.int64), types[known].astype(np.int64))
    owners = known[row_of_each(starts)]
    wanted = words.take(owners)
    same = row_sums(wanted.labels != lexicon.forms.take(forms).labels, wanted.starts) == 0
    ids = np.full(len(words), UNKNOWN, np.int32)
    ids[owners[same]] = FIRST_WORD + forms[same]
    return ids
