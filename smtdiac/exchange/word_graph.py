"""A user's lattice as a graph in which every edge is one word."""

import heapq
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


def word_edges(lattice: Lattice, weight: float) -> tuple[list[WordEdge], int]:
    """The edges in the order of their starts, and the last node. Scores are weighted log probabilities.

    Where any label holds a word end, labels are pieces that join. Otherwise each is a word, or several.
    """
    in_pieces = any(WORD_END in arc.label for arcs in lattice for arc in arcs)
    steps: list[tuple[tuple[int, int], tuple[int, int], str, bool, float]] = []
    for node, arcs in enumerate(lattice):
        for arc in arcs:
            label = "" if arc.label in _EMPTY else arc.label
            *ended, rest = label.split(WORD_END) if in_pieces else [*(label.split() or [""]), ""]
            pieces = [(piece, True) for piece in ended] + [(rest, False)] * (bool(rest) or not ended)
            # The nodes inside a label sort between its start and the next node.
            inner = [(node, len(steps) + number) for number in range(1, len(pieces))]
            nodes = [(node, 0), *inner, (node + arc.distance, 0)]
            score = weight * math.log(max(arc.probability, _LEAST_PROBABILITY))
            for number, (piece, ends_word) in enumerate(pieces):
                steps.append((nodes[number], nodes[number + 1], piece, ends_word, 0 if number else score))
    order = sorted({(0, 0), *(step[0] for step in steps), *(step[1] for step in steps)})
    numbers = {node: number for number, node in enumerate(order)}
    leaving = defaultdict(list)
    for start, end, *step in steps:
        leaving[numbers[start]].append((numbers[end], *step))

    last = len(order) - 1
    words: dict[tuple[int, int, str], float] = {}
    unfinished: dict[int, dict[tuple[int, str], float]] = defaultdict(dict)
    boundaries = {0}
    for node in range(last):
        begun = heapq.nlargest(_OPEN_WORDS, unfinished.pop(node, {}).items(), key=lambda item: item[1])
        for (start, text), before in begun + [((node, ""), 0.0)] * (node in boundaries):
            for end, piece, ends_word, score in leaving[node]:
                if ends_word or end == last:
                    boundaries.add(end)
                    key = (start, end, text + piece)
                    words[key] = max(words.get(key, -math.inf), before + score)
                else:
                    known = unfinished[end].get((start, text + piece), -math.inf)
                    unfinished[end][start, text + piece] = max(known, before + score)
    return [WordEdge(*key, score) for key, score in sorted(words.items())], last
