"""A corpus in memory: each distinct marked form once, and the text as their numbers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from smtdiac._arrays import Array, number_distinct, row_hashes, row_sums, starts_of, take_rows
from smtdiac.corpus.words import Words
from smtdiac.text.completeness import worst_faults
from smtdiac.text.script import FIRST_LETTER, SEPARATOR, Script
from smtdiac.text.segment import Segments, from_code_points, segment

_CHUNK_CHARACTERS = 800_000


@dataclass(frozen=True)
class Corpus:
    script: Script
    forms: list[str]
    trusted: Array  # per form. The others keep their place as context, but their marks teach nothing
    tokens: Array
    sentence_starts: Array
    sources: Array  # per sentence, the number of the file it came from

    @cached_property
    def spellings(self) -> Words:
        return spell(self.forms, self.script)

    @cached_property
    def is_word(self) -> Array:
        """Per form: letters, as opposed to punctuation or a number."""
        words: Array = self.spellings.symbols[self.spellings.starts[:-1]] >= FIRST_LETTER
        return words

    def form_counts(self, sentences: Array | None = None) -> Array:
        """How often each form occurs, in all sentences or in those that a truth table selects."""
        tokens = self.tokens
        if sentences is not None:
            tokens = tokens[np.repeat(sentences, np.diff(self.sentence_starts))]
        return np.bincount(tokens, minlength=len(self.forms))

    def bare_words_and_stems(self) -> tuple[Array, Array]:
        """Two numberings of the forms: by their letters, and by those and all their labels but the last."""
        words = self.spellings
        stems = self.script.units(words.symbols, words.labels * ~words.is_last())
        return words.group_by(words.symbols), words.group_by(stems)

    def per_sentence(self, form_values: Array) -> Array:
        return row_sums(form_values[self.tokens], self.sentence_starts)

    def select(self, sentences: Array) -> "Corpus":
        """The sentences with these numbers."""
        indices, starts = take_rows(self.sentence_starts, sentences)
        return replace(
            self, tokens=self.tokens[indices], sentence_starts=starts, sources=self.sources[sentences]
        )

    def respell(self, forms: Sequence[str], trusted: Array) -> "Corpus":
        """Put `forms[i]` for form i. Forms that become equal merge, and unused ones go."""
        numbers: dict[tuple[str, bool], int] = defaultdict(count().__next__)
        used = np.flatnonzero(np.bincount(self.tokens, minlength=len(forms)))
        renumbered = np.zeros(len(forms), np.int32)
        keys = zip(map(forms.__getitem__, used.tolist()), trusted[used].tolist(), strict=True)
        renumbered[used] = [numbers[key] for key in keys]
        return replace(
            self,
            forms=[form for form, _ in numbers],
            trusted=np.array([flag for _, flag in numbers], bool),
            tokens=renumbered[self.tokens],
        )


class _FormNumbers:
    """Numbers forms by their hashes, so that only a new form is ever made a string."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.forms: list[str] = []
        self._hashes, self._numbers = np.array([2**64 - 1], np.uint64), np.array([-1], np.int32)

    def of(self, segments: Segments) -> Array:
        units = self.script.units(segments.symbols, segments.given)
        distinct, which, examples = number_distinct(row_hashes(units, segments.token_starts))
        places = np.searchsorted(self._hashes, distinct)
        numbers, new = self._numbers[places], np.flatnonzero(self._hashes[places] != distinct)
        numbers[new] = len(self.forms) + np.arange(len(new))
        self._hashes = np.insert(self._hashes, places[new], distinct[new])
        self._numbers = np.insert(self._numbers, places[new], numbers[new])
        letters, starts = take_rows(segments.token_starts, examples[new])
        spaced = from_code_points(np.insert(units[letters], starts[1:], SEPARATOR))
        self.forms += spaced.translate(self.script.unit_texts).split()
        tokens: Array = numbers[which]
        return tokens


def read_corpus(sources: Iterable[Iterable[str]], script: Script) -> Corpus:
    """Number the forms of each source's lines, as they are marked there."""
    numbers = _FormNumbers(script)
    tokens, lengths, origins = [np.zeros(0, np.int32)], [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    for source, lines in enumerate(sources):
        for chunk in _chunks(lines):
            segments = segment(chunk, script)
            tokens.append(numbers.of(segments))
            lengths.append(np.diff(segments.sentence_starts))
            origins.append(np.full(len(lengths[-1]), source, np.int32))
    return Corpus(
        script=script,
        forms=numbers.forms,
        trusted=np.ones(len(numbers.forms), bool),
        tokens=np.concatenate(tokens),
        sentence_starts=starts_of(np.concatenate(lengths)),
        sources=np.concatenate(origins),
    )


def _chunks(lines: Iterable[str]) -> Iterator[str]:
    pending: list[str] = []
    size = 0
    for line in lines:
        pending.append(line)
        size += len(line)
        if size >= _CHUNK_CHARACTERS:
            yield "\n".join(pending)
            pending, size = [], 0
    yield "\n".join(pending)


def spell(forms: Sequence[str], script: Script) -> Words:
    """Single tokens as symbols and labels."""
    segments = segment("\n".join(forms), script)
    return Words(segments.symbols, segments.given, segments.token_starts)


def word_faults(words: Words, script: Script) -> Array:
    """The worst fault in the marks of each token."""
    worst = worst_faults(words.symbols, words.labels, words.starts, script)
    of_words: Array = worst * (words.symbols[words.starts[:-1]] >= FIRST_LETTER)
    return of_words
