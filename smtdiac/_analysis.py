"""A text word by word: marks, confidence and alternatives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from smtdiac._arrays import row_of_each, take_rows
from smtdiac._marking import Choices, Passage
from smtdiac.decoding.confidence import confidences, find_doubts
from smtdiac.decoding.engine import Engine

_MOST_ALTERNATIVES = 8
_LEAST_PROBABILITY = 1e-5


class Alternative(NamedTuple):
    marked: str
    probability: float


@dataclass(frozen=True)
class Word:
    """`text[start:end]` is the word in the analyzed text, and `marked` is what diacritize puts there."""

    start: int
    end: int
    marked: str
    confidence: float  # the probability that `marked` is right
    alternatives: tuple[Alternative, ...]  # the other forms, most probable first


def analyze(pieces: Iterable[str], engine: Engine, choices: Choices) -> list[Word]:
    words: list[Word] = []
    offset = 0
    for piece in pieces:
        words += _words(piece, offset, engine, choices)
        offset += len(piece)
    return words


def _words(text: str, offset: int, engine: Engine, choices: Choices) -> Iterator[Word]:
    passage = Passage(text, engine, choices)
    segments, chosen = passage.segments, passage.decode()
    doubts = find_doubts(engine, segments, chosen, passage.domain)
    sure = confidences(engine, segments, doubts, passage.domain).tolist()

    found = doubts.alternatives
    tokens = row_of_each(found.starts)
    others = np.flatnonzero(~doubts.is_chosen & (found.probabilities > _LEAST_PROBABILITY))
    others = others[np.lexsort((-found.probabilities[others], tokens[others]))]
    bounds = np.searchsorted(tokens[others], np.arange(len(found.starts))).tolist()
    spelled = passage.written_words(tokens[others], found.units[take_rows(doubts.unit_starts, others)[0]])
    probabilities = found.probabilities[others].tolist()

    marked = passage.marked_words(chosen)
    starts, ends = passage.spans()
    for token in np.flatnonzero(segments.is_word()).tolist():
        shares: dict[str, float] = {}
        for index in range(bounds[token], bounds[token + 1]):
            if spelled[index] != marked[token]:
                shares[spelled[index]] = shares.get(spelled[index], 0) + probabilities[index]
        # The others share the calibrated doubt; a hundredth of the lattice's mass stands for forms it lacks.
        scale = (1 - sure[token]) / (sum(shares.values()) + 0.01)
        ranked = sorted(shares.items(), key=lambda item: -item[1])[:_MOST_ALTERNATIVES]
        alternatives = tuple(Alternative(form, share * scale) for form, share in ranked)
        yield Word(
            offset + int(starts[token]), offset + int(ends[token]), marked[token], sure[token], alternatives
        )
