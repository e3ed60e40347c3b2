"""Word edges that a recipe lists in Python (lattices/src/listed_forms.hpp)."""

from dataclasses import dataclass

import numpy as np

from smtdiac._arrays import Array, Arrays, number_distinct, ragged, row_hashes, starts_of, take_rows
from smtdiac.corpus.words import Words
from smtdiac.text.script import SEPARATOR, Script
from smtdiac.text.segment import Segments, from_code_points


@dataclass(frozen=True)
class Forms:
    """Marked forms. To the language models each is one word or several, with a class for each."""

    spellings: Words
    words: Array
    word_starts: Array
    classes: Array


def texts_of(words: Words, script: Script) -> list[str]:
    units = script.units(words.symbols, words.labels)
    return (
        from_code_points(np.insert(units, words.starts[1:], SEPARATOR)).translate(script.unit_texts).split()
    )


def distinct_bare(tokens: Words, script: Script) -> tuple[list[str], Array]:
    """The distinct tokens without their marks, and which of them each token is."""
    _, which, examples = number_distinct(row_hashes(tokens.symbols, tokens.starts))
    bare = Words(tokens.symbols, np.zeros_like(tokens.symbols), tokens.starts)
    return texts_of(bare.take(examples), script), which


def tokens_of(segments: Segments) -> Words:
    return Words(segments.symbols, segments.given, segments.token_starts)


def options_of_tokens(form_counts: list[int], kept: Array, which: Array) -> tuple[Array, Array]:
    """Each token's `kept` forms, and their starts. The forms go by distinct word, so many for each."""
    word_starts = np.searchsorted(kept, starts_of(np.array(form_counts, np.int64)))
    places, starts = take_rows(word_starts, which)
    return kept[places], starts


def listing(
    segments: Segments, script: Script, forms: Forms, options: Array, starts: Array, values: Array
) -> Arrays:
    """`options` are numbers of forms, and `starts` where each token's begin. `values` are [option, value]."""
    ranges = np.zeros((len(segments.symbols), 2), np.uint32)
    ranges[segments.token_starts[:-1]] = np.stack((starts[:-1], starts[1:]), axis=1)
    spellings = forms.spellings
    return {
        "option_ranges": ranges,
        "option_forms": options.astype(np.uint32),
        "option_values": np.ascontiguousarray(values, np.float32),
        **ragged("form_units", script.units(spellings.symbols, spellings.labels), spellings.starts),
        **ragged("form_words", forms.words.astype(np.uint32), forms.word_starts),
        "form_classes": forms.classes.astype(np.uint32),
    }
