"""The features of words and letters. The core computes their keys (lattices/src/templates.hpp)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, number_distinct, threshold_for, view_of
from smtdiac.corpus.words import Words
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.script import FIRST_LETTER, Script

EXACT, CASUAL, PATTERN = range(3)  # views of the letters
WORD_START, WORD_END, CORE_START, CORE_END, LETTER = range(5)
AFFIXES, CORE_LENGTH, FROM_START, FROM_END, IN_CORE = 1, 2, 4, 8, 16
_PATTERN_LETTERS = from_buckwalter("A><|Y'&}wytmnp")  # the rest nearly always belong to the root


class Template(NamedTuple):
    """The letters between two places, each an anchor and an offset, with some extra facts."""

    view: int = EXACT
    from_anchor: int = WORD_START
    from_offset: int = 0
    to_anchor: int = WORD_START
    to_offset: int = 0
    extras: int = 0


# The first two name a word outright, so training sometimes hides them.
WORD_TEMPLATES = (
    Template(EXACT, WORD_START, 0, WORD_END, 0),
    Template(CASUAL, CORE_START, 0, CORE_END, 0),
    Template(PATTERN, WORD_START, 0, WORD_END, 0),
    Template(PATTERN, CORE_START, 0, CORE_END, 0),
    *(Template(EXACT, WORD_START, 0, WORD_START, size) for size in (1, 2, 3)),
    *(Template(EXACT, WORD_END, -size, WORD_END, 0) for size in (1, 2, 3)),
    Template(EXACT, CORE_START, 0, CORE_START, 2, CORE_LENGTH),
    Template(CASUAL, CORE_END, -3, CORE_END, 0),
    Template(extras=AFFIXES),
    Template(extras=AFFIXES | CORE_LENGTH),
)

LETTER_TEMPLATES = (
    *(Template(EXACT, LETTER, first, LETTER, first + 2) for first in (-3, 2)),
    *(Template(EXACT, LETTER, first, LETTER, first + 3) for first in (-2, -1, 0)),
    Template(EXACT, LETTER, -1, LETTER, 3),
    Template(EXACT, LETTER, 0, LETTER, 1, IN_CORE | CORE_LENGTH),
    Template(PATTERN, CORE_START, 0, CORE_END, 0, IN_CORE),
    Template(PATTERN, LETTER, 0, WORD_END, 0),
    Template(EXACT, WORD_START, 0, WORD_START, 2, FROM_START),
    Template(EXACT, WORD_END, -2, WORD_END, 0, FROM_END),
    Template(extras=AFFIXES | FROM_END),
)


def template_arrays(templates: Sequence[Template], script: Script) -> Arrays:
    exact = np.arange(len(script.symbols))
    pattern = np.where(script.symbol_set(_PATTERN_LETTERS) | (exact < FIRST_LETTER), exact, len(exact))
    views = [view_of(view) for view in (exact, script.casual_symbols, pattern)]
    return {"views": np.concatenate(views), "templates": np.array(templates, np.int8).ravel()}


def feature_keys(templates: Arrays, stemmer: Arrays, words: Words, per_letter: bool = False) -> Array:
    """[word or letter, template]"""
    keys = _core.Templates(templates).keys(_core.Stemmer(stemmer), words.for_core(), per_letter)
    return keys.reshape(-1, len(templates["templates"]) // len(Template._fields))


def number_features(
    keys: Array, weights: Array, least_weights: Sequence[float], limit: int | None = None
) -> tuple[Array, Array]:
    """Give each frequent feature, up to a limit, a row of its own; row t serves the rare ones of template t.

    Returns the keys of the rows that follow those, and the row of each of `keys`.
    """
    rows = np.empty(keys.shape, np.int32)
    found = []
    for template in range(keys.shape[1]):
        distinct, rows[:, template], _ = number_distinct(keys[:, template])
        found.append((distinct, np.bincount(rows[:, template], weights)))
    threshold = threshold_for(np.concatenate([totals for _, totals in found]), limit)

    frequent_keys = []
    next_row = keys.shape[1]
    for template, ((distinct, totals), least) in enumerate(zip(found, least_weights, strict=True)):
        frequent = (totals >= least) & (totals > threshold)
        rows[:, template] = np.where(frequent, next_row + np.cumsum(frequent) - 1, template)[
            rows[:, template]
        ]
        frequent_keys.append(distinct[frequent])
        next_row += len(frequent_keys[-1])
    return np.concatenate(frequent_keys), rows
