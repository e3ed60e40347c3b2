"""A user's lattice as a graph in which every edge is one word."""

import heapq
import itertools
import math
from collections import defaultdict
from typing import NamedTuple

from smtdiac.exchange.names import WORD_END
from smtdiac.exchange.plf import Lattice

_EMPTY = ("*EPS*", "<eps>", "<epsilon>")
_OPEN_WORDS = 30  # unfinished words that go on from a node
_LEAST_PROBABILITY = 1e-300


class WordEdge(NamedTuple):
    start: int
    end: int
    word: str  # empty for a step that spells nothing
    score: float


class _Step(NamedTuple):
    end: int
    piece: str
    ends_word: bool
    score: float


def word_edges(lattice: Lattice, weight: float) -> tuple[list[WordEdge], int]:
    """The edges in the order of their starts, and the last node. Scores are weighted log probabilities."""
    leaving = _steps(lattice, weight)
    words: dict[tuple[int, int, str], float] = {}
    unfinished: dict[int, dict[tuple[int, str], float]] = defaultdict(dict)
    boundaries = {0}
    for node, steps in enumerate(leaving):
        begun = heapq.nlargest(_OPEN_WORDS, unfinished.pop(node, {}).items(), key=lambda item: item[1])
        for (start, text), before in begun + [((node, ""), 0.0)] * (node in boundaries):
            for end, piece, ends_word, score in steps:
                if ends_word or end == len(leaving):
                    boundaries.add(end)
                    key = (start, end, text + piece)
                    words[key] = max(words.get(key, -math.inf), before + score)
                else:
                    known = unfinished[end].get((start, text + piece), -math.inf)
                    unfinished[end][start, text + piece] = max(known, before + score)
    return [WordEdge(*key, score) for key, score in sorted(words.items())], len(leaving)


def _steps(lattice: Lattice, weight: float) -> list[list[_Step]]:
    """What leaves each node but the last, once every label has been cut at its word ends."""
    # Where any label holds a word end, labels are pieces that join. Otherwise each is a word, or several.
    in_pieces = any(WORD_END in arc.label for arcs in lattice for arc in arcs)
    cut = [[_pieces(arc.label, in_pieces) for arc in arcs] for arcs in lattice]
    # The nodes inside a node's labels come right after it.
    numbers = list(itertools.accumulate((1 + sum(len(each) - 1 for each in row) for row in cut), initial=0))
    leaving: list[list[_Step]] = []
    for node, arcs in enumerate(lattice):
        leaving.append([])
        for arc, (*inner, final) in zip(arcs, cut[node], strict=True):
            start, score = numbers[node], weight * math.log(max(arc.probability, _LEAST_PROBABILITY))
            for piece in inner:
                leaving[start].append(_Step(len(leaving), *piece, score))
                start, score = len(leaving), 0.0
                leaving.append([])
            leaving[start].append(_Step(numbers[node + arc.distance], *final, score))
    return leaving


def _pieces(label: str, in_pieces: bool) -> list[tuple[str, bool]]:
    """Each with whether it ends a word."""
    label = "" if label in _EMPTY else label
    *ended, rest = label.split(WORD_END) if in_pieces else [*(label.split() or [""]), ""]
    return [(piece, True) for piece in ended] + [(rest, False)] * (bool(rest) or not ended)
