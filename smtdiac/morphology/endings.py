"""The endings that each suffix takes, so that a known stem can have one that training never saw it with.

An ending is the labels from the core's last letter to the end of the word (lattices/src/new_endings.hpp).
"""

import numpy as np

from smtdiac._arrays import Arrays, ragged, rank_in_row, run_starts, starts_of
from smtdiac.corpus.words import Words
from smtdiac.morphology.stemmer import split_words
from smtdiac.text.script import Script

_MOST_ENDINGS = 8
_LEAST_SHARE = 0.004  # of the distinct forms with the suffix


def learn_endings(forms: Words, stemmer: Arrays, script: Script) -> Arrays:
    shadda = np.uint16(script.bits("\u0651"))
    bits = script.label_bits
    splits = split_words(stemmer, forms)
    in_ending = rank_in_row(forms.starts) >= np.repeat(splits.core_end - 1, forms.lengths)
    endings = Words(
        forms.symbols[in_ending], forms.labels[in_ending], starts_of(forms.lengths - splits.core_end + 1)
    )
    # A shadda on the core's last letter belongs to the stem.
    firsts = endings.starts[:-1]
    endings.labels[firsts] = script.label_of_bits[bits[endings.labels[firsts]] & ~shadda]
    endings.symbols[firsts] = splits.suffix

    kinds = endings.group_by(script.units(endings.symbols, endings.labels))
    _, examples, counts = np.unique(kinds, return_index=True, return_counts=True)
    suffixes = splits.suffix[examples]
    order = np.lexsort((-counts, suffixes))
    order = order[rank_in_row(run_starts(suffixes[order])) < _MOST_ENDINGS]
    order = order[counts[order] >= _LEAST_SHARE * np.bincount(splits.suffix)[suffixes[order]]]
    kept = endings.take(examples[order])
    sizes = np.bincount(suffixes[order], kept.lengths, len(stemmer["suffixes_starts"]) - 1)
    return {
        **ragged("endings", kept.labels, starts_of(sizes.astype(np.int64))),
        "inflected": script.label_of_bits[(bits[:, None] & shadda) | bits[None, :]],
    }
