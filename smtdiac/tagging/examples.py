"""Batches of sentences for the context network, altered at random to look like users' text."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array, Arrays, rank_in_row, row_of_each, run_starts, starts_of, take_rows
from smtdiac.corpus.corpus import Corpus
from smtdiac.corpus.words import Words
from smtdiac.tagging.templates import WORD_TEMPLATES, feature_keys, number_features, template_arrays
from smtdiac.text.script import FIRST_LETTER, NUMBER, Script

FIRST_SLOTS, LAST_SLOTS = 4, 6  # letters of a word that the network labels, counted from each end
SLOTS = FIRST_SLOTS + LAST_SLOTS
NO_TARGET = 255

_LONGEST = 64  # tokens; longer sentences are cut
_ROUND_TOKENS = 2_000_000  # drawn and sorted by length at a time
_WITHOUT_PUNCTUATION, _WITHOUT_NUMBERS = 0.2, 0.12  # shares of the sentences
_WITHOUT_HAMZA, _WITHOUT_DOTS = 0.06, 0.02
_WITH_MARKS = 0.25  # share of the batches
_HIDE_WORD, _HIDE_CORE = 0.1, 0.03  # shares of the tokens
_LEAST_OCCURRENCES = (18, 10, 24, *[12] * (len(WORD_TEMPLATES) - 3))


class Batch(NamedTuple):
    rows: Array  # [sentence, token, template]
    targets: Array  # [sentence, token, slot]
    domains: Array  # [sentence]
    given: Array | None = None  # like targets: the marks that the writer put


@dataclass(frozen=True)
class Examples:
    corpus: Corpus
    domains: Array  # per sentence
    repeats: Array  # per sentence: how often it is drawn, relative to the others
    keys: Array  # of the features that have a row of their own
    rows: Array  # [spelling, form, template]: as written, without hamza, and without dots either
    targets: Array  # [form, slot]

    @cached_property
    def surprises(self) -> Array:
        return _surprises(self.corpus)

    @property
    def row_count(self) -> int:
        return len(WORD_TEMPLATES) + len(self.keys)

    def batches(self, seed: int, tokens_per_batch: int) -> Iterator[Batch]:
        """An endless sequence that depends only on the seed."""
        random = np.random.default_rng(seed)
        lengths = np.diff(self.corpus.sentence_starts)
        while True:
            drawn = np.repeat(
                np.arange(len(lengths)), (self.repeats + random.random(len(lengths))).astype(int)
            )
            random.shuffle(drawn)
            for sentences in np.array_split(drawn, 1 + lengths[drawn].sum() // _ROUND_TOKENS):
                yield from self._round(sentences, random, tokens_per_batch)

    def _round(self, sentences: Array, random: np.random.Generator, size: int) -> Iterator[Batch]:
        corpus = self.corpus
        indices, starts = take_rows(corpus.sentence_starts, sentences)
        tokens, owners = corpus.tokens[indices], row_of_each(starts)
        first = corpus.spellings.symbols[corpus.spellings.starts[tokens]]
        plainness, carelessness = random.random((2, len(sentences)))
        kept = (first >= FIRST_LETTER) | (
            plainness[owners] >= np.where(first == NUMBER, _WITHOUT_NUMBERS, _WITHOUT_PUNCTUATION)
        )
        tokens, owners = tokens[kept], owners[kept]
        spelling = (carelessness < _WITHOUT_HAMZA).astype(np.int8) + (carelessness < _WITHOUT_DOTS)

        starts = run_starts(owners)
        pieces = -(-np.diff(starts) // _LONGEST)
        steps = np.repeat(np.diff(starts) / pieces, pieces) * rank_in_row(starts_of(pieces))
        starts = np.append(np.repeat(starts[:-1], pieces) + steps.astype(int), len(tokens))
        lengths = np.diff(starts)
        # Sentences of one length need no padding.
        order = np.argsort(lengths, kind="stable")
        groups = [
            group
            for same in np.split(order, run_starts(lengths[order])[1:-1])
            for group in np.array_split(same, min(len(same), max(1, round(lengths[same].sum() / size))))
        ]
        for number in random.permutation(len(groups)):
            places = starts[groups[number], None] + np.arange(lengths[groups[number][0]])
            owner = owners[places[:, 0]]
            rows = self.rows[spelling[owner, None], tokens[places]]
            chance = random.random(places.shape) + ~corpus.is_word[tokens[places]]
            rows[chance < _HIDE_WORD, 0] = 0
            rows[chance < _HIDE_CORE, 1] = 1
            targets = self.targets[tokens[places]]
            given = None
            if random.random() < _WITH_MARKS:
                given = _some_marks(targets, self.surprises[tokens[places]], corpus.script, random)
            yield Batch(rows, targets, self.domains[sentences[owner]], given)


def _some_marks(targets: Array, surprises: Array, script: Script, random: np.random.Generator) -> Array:
    """Writers mark some words, above all those that would be misread, and of those some letters."""
    bits = script.label_bits[np.where(targets == NO_TARGET, 0, targets)]
    word_share, mark_share = random.random((2, len(targets), 1, 1))
    words = random.random((*targets.shape[:2], 1)) < 1.3 * word_share**3 + 0.5 * surprises[..., None]
    shadda, vowel = words & (random.random((2, *targets.shape)) < 0.3 + mark_share)
    vowel[..., -1] &= random.random(targets.shape[:2]) < 0.7
    shadda_bit = np.uint16(script.bits("\u0651"))
    given: Array = script.label_of_bits[(bits & shadda_bit) * shadda | (bits & ~shadda_bit) * vowel]
    return given


def _surprises(corpus: Corpus) -> Array:
    """For each form, how often its bare word has another stem."""
    (bare, stems), counts = corpus.bare_words_and_stems(), corpus.form_counts() * corpus.trusted
    surprises: Array = 1 - (np.bincount(stems, counts)[stems] + 1) / (np.bincount(bare, counts)[bare] + 1)
    return surprises


def make_examples(corpus: Corpus, domains: Array, repeats: Array, stemmer: Arrays) -> Examples:
    words = corpus.spellings
    templates = template_arrays(WORD_TEMPLATES, corpus.script)
    keys = [feature_keys(templates, stemmer, spelled) for spelled in _spellings(words, corpus.script)]
    # Repeats count for less than new occurrences.
    per_token = np.repeat(np.sqrt(repeats), np.diff(corpus.sentence_starts))
    counts = np.bincount(corpus.tokens, per_token, len(words))
    shares = (1, _WITHOUT_HAMZA / 4, _WITHOUT_DOTS / 4)
    frequent, rows = number_features(
        np.concatenate(keys), np.outer(shares, counts).ravel(), _LEAST_OCCURRENCES
    )
    targets = slot_labels(words)
    targets[~(corpus.trusted & corpus.is_word)] = NO_TARGET
    return Examples(corpus, domains, repeats, frequent, rows.reshape(3, len(words), -1), targets)


def _spellings(words: Words, script: Script) -> Iterator[Words]:
    casual = script.casual_symbols[words.symbols]
    without_hamza = np.where(script.symbol_set("أإآ")[words.symbols], casual, words.symbols)
    without_dots = casual.copy()
    without_dots[words.is_last() & script.symbol_set("ي")[casual]] = script.symbols.index("ى")
    return (
        Words(symbols, words.labels, words.starts) for symbols in (words.symbols, without_hamza, without_dots)
    )


def slot_labels(words: Words) -> Array:
    """[word, slot]. The last letters have the last slots, and no letter has two."""
    lengths = words.lengths[:, None]
    from_end = lengths - np.arange(LAST_SLOTS, 0, -1)
    places = np.hstack((np.broadcast_to(np.arange(FIRST_SLOTS), (len(words), FIRST_SLOTS)), from_end))
    heads = np.minimum(lengths // 2, FIRST_SLOTS)
    used = np.hstack((places[:, :FIRST_SLOTS] < heads, from_end >= heads))
    return np.where(used, words.labels[words.starts[:-1, None] + places * used], NO_TARGET).astype(np.uint8)
