"""A line's lattice, spelled with the line's own characters."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from smtdiac._analysis import Word
from smtdiac._marking import Passage
from smtdiac.exchange.names import WORD_END
from smtdiac.exchange.plf import Arc, Lattice
from smtdiac.text.buckwalter import to_buckwalter
from smtdiac.text.script import FIRST_LETTER
from smtdiac.text.segment import from_code_points

_DIGITS = 6


def word_lattice(line: str, words: Iterable[Word]) -> Lattice:
    """One step for each word, with an arc for each of its forms. Whatever else there is passes as it is."""
    lattice: Lattice = []
    done = 0
    for word in words:
        lattice += [[Arc(other, 1.0, 1)] for other in line[done : word.start].split()]
        forms = [(word.marked, word.confidence), *word.alternatives]
        total = sum(probability for _, probability in forms)
        lattice.append([Arc(form, _rounded(probability / total), 1) for form, probability in forms])
        done = word.end
    return lattice + [[Arc(other, 1.0, 1)] for other in line[done:].split()]


def search_lattice(passage: Passage) -> Lattice:
    """The decoder's own edges. The probabilities come from their scores before the language models."""
    engine, segments = passage.engine, passage.segments
    starts, nodes, units, scores = engine.decoder.edges(
        engine.annotated(segments), passage.domain, engine.profile.margin
    )
    first_nodes = segments.token_starts[segments.sentence_starts[:-1]] + segments.sentence_starts[:-1]
    spans = nodes.reshape(-1, 2) + np.repeat(first_nodes, np.diff(starts))[:, None]
    characters = _characters(passage)
    labels = [to_buckwalter(label) if passage.choices.buckwalter else label for label in engine.script.labels]
    marks = map(labels.__getitem__, engine.script.label_of_unit[units].tolist())

    best: dict[tuple[int, int, str], float] = {}
    for (start, end), score in zip(spans.tolist(), scores.tolist(), strict=True):
        label = "".join(map(str.__add__, characters[start:end], itertools.islice(marks, end - start)))
        best[start, end, label] = max(score, best.get((start, end, label), -math.inf))
    return _normalized(best, len(characters))


def _characters(passage: Passage) -> list[str]:
    """What the step from each node spells, without marks."""
    segments, symbols = passage.segments, passage.engine.script.symbols
    text = from_code_points(segments.codes)
    places = [*segments.offsets.tolist(), len(text)]
    spelled = []
    for index, symbol in enumerate(segments.symbols.tolist()):
        if symbol < FIRST_LETTER:
            spelled.append(WORD_END.join(text[places[index] : places[index + 1]].split()))
        else:
            spelled.append(to_buckwalter(symbols[symbol]) if passage.choices.buckwalter else symbols[symbol])
    ends = segments.ends_token().tolist()
    return [
        step
        for character, end in zip(spelled, ends, strict=True)
        for step in (character, WORD_END)[: 1 + end]
    ]


def _normalized(edges: dict[tuple[int, int, str], float], last: int) -> Lattice:
    """Drops the edges that are on no path, and pushes the weights so that those from each node sum to one."""
    reached, ordered = {0}, []
    for (start, end, label), score in sorted(edges.items()):
        if start in reached:
            reached.add(end)
            ordered.append((start, end, label, score))
    rest = {last: 0.0}
    for start, end, _, score in reversed(ordered):
        if end in rest:
            rest[start] = float(np.logaddexp(rest.get(start, -math.inf), score + rest[end]))
    numbers = {node: number for number, node in enumerate(sorted(rest))}
    lattice: Lattice = [[] for _ in range(len(numbers) - 1)]
    for start, end, label, score in ordered:
        if end in rest:
            probability = _rounded(math.exp(score + rest[end] - rest[start]))
            lattice[numbers[start]].append(Arc(label, probability, numbers[end] - numbers[start]))
    return lattice


def _rounded(probability: float) -> float:
    return float(f"{probability:.{_DIGITS}g}")
