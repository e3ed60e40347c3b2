"""Marked text to tune on, and the errors of hypotheses for it, word by word."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from smtdiac._arrays import Array, number_distinct, row_hashes, row_of_each, row_sums, starts_of, take_rows
from smtdiac.decoding.engine import Lists
from smtdiac.evaluation.measures import word_errors
from smtdiac.evaluation.readers import reader_of
from smtdiac.text.script import Script
from smtdiac.text.segment import segment


class DevSet:
    def __init__(self, lines: Iterable[str], script: Script) -> None:
        self.script = script
        marked = segment("\n".join(lines), script)
        self.reference = script.units(marked.symbols, marked.given)
        self.segments = replace(marked, given=np.zeros_like(marked.given), bits=np.zeros_like(marked.bits))
        self.is_word = marked.is_word()
        self.words = int(self.is_word.sum())
        # The measure looks at how the next word starts.
        firsts, later = marked.symbols[marked.token_starts[:-1]][self.is_word], np.cumsum(self.is_word)
        self._next_letters = np.append(firsts, 0)[later].astype(np.int64)
        self._judged: dict[tuple[bytes, bytes, int], bool] = {}

    def wrong_tokens(self, units: Array) -> Array:
        """For each token of one output of the whole set."""
        return self.wrong(np.arange(len(self.is_word)), units)

    def errors(self, lists: Lists) -> Array:
        """The number of wrong words in each hypothesis."""
        tokens, starts = take_rows(self.segments.sentence_starts, row_of_each(lists.starts))
        return row_sums(self.wrong(tokens, lists.units), starts)

    def wrong(self, tokens: Array, units: Array) -> Array:
        """Whether each of `tokens`, whose units stand end to end, is wrong by the neutral measure."""
        bounds = self.segments.token_starts
        starts = starts_of(bounds[tokens + 1] - bounds[tokens])
        # A list repeats most words, so each distinct spelling of a token is judged once.
        hashes = row_hashes(units, starts) + tokens.astype(np.uint64)
        _, which, examples = number_distinct(hashes)
        written, expected = units.tobytes(), self.reference.tobytes()
        chosen = tokens[examples]
        columns = (
            2 * starts[examples],
            2 * bounds[chosen],
            2 * np.diff(bounds)[chosen],
            self._next_letters[chosen],
        )
        verdicts = [
            self._is_wrong(expected[second : second + size], written[first : first + size], following)
            for first, second, size, following in zip(*(column.tolist() for column in columns), strict=True)
        ]
        wrong: Array = np.array(verdicts, bool)[which]
        return wrong

    def _is_wrong(self, expected: bytes, written: bytes, following: int) -> bool:
        if expected == written:
            return False
        key = (expected, written, following)
        if key not in self._judged:
            texts = (
                units.decode("utf-16-le").translate(self.script.unit_texts) for units in (expected, written)
            )
            reference, hypothesis = (f"{text} {self.script.symbols[following]}" for text in texts)
            self._judged[key] = word_errors(reference, hypothesis, reader=reader_of(self.script.language))[0]
        return self._judged[key]
