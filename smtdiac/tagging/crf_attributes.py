"""What the CRFs see: of a letter (Schlippe et al. 2008, section 4.2), and of a word to tag it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from smtdiac._arrays import Array, rank_in_row, row_of_each, take_rows
from smtdiac._hashing import combine, row_keys
from smtdiac.tagging.crf import Attribute, Crf

MAX_WINDOW = 20
_OUTSIDE = 255  # what a window sees beyond its sentence
_TAG_AFFIXES = (1, 2, 3, 4)
_SENTENCES_AT_ONCE = 2000


class BareText:
    """Sentences of tokens of symbols."""

    def __init__(self, symbols: Array, token_starts: Array, sentence_starts: Array) -> None:
        self.symbols, self.token_starts, self.sentence_starts = symbols, token_starts, sentence_starts
        self.lengths = np.diff(token_starts)

    @cached_property
    def words(self) -> Array:
        return row_keys(self.symbols, self.token_starts)

    def neighbours(self, values: Array) -> tuple[Array, Array]:
        """For each token, the value of the one before and of the one after. 0 stands for none."""
        before, after = np.roll(values, 1), np.roll(values, -1)
        before[self.sentence_starts[:-1]] = after[self.sentence_starts[1:] - 1] = 0
        return before, after

    def affixes(self, size: int) -> tuple[Array, Array]:
        """The keys of each token's first and last letters."""
        firsts, lasts = self.token_starts[:-1], self.token_starts[1:] - 1
        return (
            combine(*(self.symbols[np.minimum(firsts + step, lasts)] for step in range(size))),
            combine(*(self.symbols[np.maximum(lasts - step, firsts)] for step in range(size))),
        )


def letter_attributes(text: BareText, window: int, words: bool, tags: Array | None) -> Iterator[Attribute]:
    """The `window` characters around a letter, half on each side, and perhaps its words and their tags."""
    templates = [_window_attributes(text, window)]
    if words:
        templates.append(_word_attributes(text))
    if tags is not None:
        templates.append(_tag_attributes(text, tags))
    for group, attributes in zip((0, 1 if words else 2, 2), templates, strict=False):
        for number, (items, keys) in enumerate(attributes):
            yield items, combine(group, number, keys)


def _window_attributes(text: BareText, window: int) -> Iterator[Attribute]:
    """The n-grams that end at the letter, that start at it, and that have it in their middle."""
    reach, items = window // 2, np.arange(len(text.symbols))
    tokens = row_of_each(text.token_starts)
    sentences = row_of_each(text.sentence_starts)[tokens]
    places = items + tokens + (sentences + 1) * (reach + 1)
    spaced = np.full(int(places.max(initial=0)) + reach + 2, _OUTSIDE, np.uint8)
    spaced[places - 1] = spaced[places + 1] = 0
    spaced[places] = text.symbols
    left = right = combine(text.symbols)
    yield items, left
    for step in range(1, reach + 1):
        left, right = combine(left, spaced[places - step]), combine(right, spaced[places + step])
        yield from ((items, left), (items, right), (items, combine(left, right)))


def _word_attributes(text: BareText) -> Iterator[Attribute]:
    tokens, lasts = row_of_each(text.token_starts), text.token_starts[1:] - 1
    places = rank_in_row(text.token_starts)
    before, after = text.neighbours(text.words)
    yield np.arange(len(tokens)), combine(text.words[tokens], places)
    # The word before governs the ending, which a pronoun of one or two letters may follow.
    ending = np.flatnonzero(text.lengths[tokens] - places <= 3)
    rest = text.affixes(2)[1][tokens[ending]] * (lasts[tokens[ending]] != ending)
    yield ending, combine(before[tokens[ending]], lasts[tokens[ending]] - ending, rest)
    yield lasts, after
    yield lasts, combine(before, text.words)
    yield lasts, combine(text.words, after)
    yield lasts, combine(text.affixes(2)[0], text.neighbours(text.affixes(2)[0])[1])


def _tag_attributes(text: BareText, tags: Array) -> Iterator[Attribute]:
    tokens, lasts = row_of_each(text.token_starts), text.token_starts[1:] - 1
    before, after = text.neighbours(tags + 1)
    shape = combine(tags, text.lengths, text.affixes(1)[0])
    yield np.arange(len(tokens)), combine(shape[tokens], rank_in_row(text.token_starts))
    yield lasts, combine(before, tags)
    yield lasts, combine(tags, after)
    yield lasts, combine(before, tags, after)


def token_attributes(text: BareText) -> Iterator[Attribute]:
    """For the part-of-speech tagger."""
    columns = [text.words, *text.neighbours(text.words), np.zeros(len(text.lengths), np.uint8)]
    for size in _TAG_AFFIXES:
        columns += text.affixes(size)
    columns += [*text.neighbours(text.affixes(2)[0]), combine(text.lengths, *text.affixes(1))]
    for number, keys in enumerate(columns):
        yield np.arange(len(keys)), combine(number, keys)


def parts_of_speech(tagger: Crf, text: BareText) -> Array:
    """One tag for each token."""
    tags = [np.zeros(0, np.int64)]
    sentences = np.arange(len(text.sentence_starts) - 1)
    for first in sentences[::_SENTENCES_AT_ONCE]:
        tokens, sentence_starts = take_rows(text.sentence_starts, sentences[first:][:_SENTENCES_AT_ONCE])
        letters, token_starts = take_rows(text.token_starts, tokens)
        part = BareText(text.symbols[letters], token_starts, sentence_starts)
        tags.append(tagger.best_labels(tagger.scores(token_attributes(part), len(tokens)), sentence_starts))
    return np.concatenate(tags)
