"""The lexicon: bare words and their marked forms, with counts (lattices/src/lexicon.hpp)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, ragged, rank_in_row, row_of_each, run_starts, starts_of, take_rows
from smtdiac.corpus.words import Words
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN

BYTES_PER_TYPE, BYTES_PER_FORM = 21, 7  # about, without the counts
_MOST_FORMS = 255  # of one bare word: a phrase names a form by a byte
_TYPES_PER_BUCKET = 2


@dataclass(frozen=True)
class Lexicon:
    """A stored lexicon, read from Python."""

    arrays: Arrays

    @cached_property
    def type_of_form(self) -> Array:
        return row_of_each(self.arrays["form_starts"].astype(np.int64))

    @cached_property
    def rank_of_form(self) -> Array:
        return rank_in_row(self.arrays["form_starts"].astype(np.int64))

    @cached_property
    def counts(self) -> Array:
        """[form, column]"""
        counts: Array = self.arrays["count_values"][self.arrays["counts"]].reshape(
            -1, len(self.arrays["totals"])
        )
        return counts

    @property
    def type_count(self) -> int:
        return len(self.arrays["form_starts"]) - 1

    @cached_property
    def forms(self) -> Words:
        indices, starts = take_rows(self.arrays["letters_starts"], self.type_of_form)
        return Words(self.arrays["letters"][indices], self.arrays["labels"], starts)


def build_lexicon(
    words: Words, counts: Array, kept: Array, alphabet: _core.Alphabet
) -> tuple[Lexicon, Array]:
    """The lexicon of the `kept` words, and each word's id in a word model. `counts` are [word, column]."""
    rows = np.flatnonzero(kept)
    chosen = words.take(rows)
    types, hashes = chosen.group_by(chosen.symbols), alphabet.lexicon_keys(chosen.for_core())
    order = np.lexsort((-counts[rows].sum(axis=1), types, hashes))
    order = order[rank_in_row(run_starts(types[order])) < _MOST_FORMS]
    form_starts = run_starts(types[order])
    forms, firsts = chosen.take(order), order[form_starts[:-1]]
    bare = chosen.take(firsts)

    buckets = len(firsts) // _TYPES_PER_BUCKET + 1
    bucket_of_type = ((hashes[firsts] >> np.uint64(15)) * np.uint64(buckets) >> np.uint64(32)).view(np.int64)
    values, codes = np.unique(counts[rows[order]], return_inverse=True)
    ids = np.full(len(words), UNKNOWN, np.int32)
    ids[rows[order]] = FIRST_WORD + np.arange(len(order))
    arrays = {
        **ragged("letters", bare.symbols, bare.starts),
        **ragged("labels", forms.labels, forms.starts[form_starts]),
        "form_starts": form_starts.astype(np.uint32),
        "bucket_starts": starts_of(np.bincount(bucket_of_type, minlength=buckets)).astype(np.uint32),
        "totals": counts.sum(axis=0).astype(np.float32),
        # It takes billions of words to reach 65,536 distinct counts.
        "counts": np.minimum(codes.ravel(), 0xFFFF).astype(np.uint16),
        "count_values": values[:0x10000].astype(np.float32),
    }
    return Lexicon(arrays), ids
