"""Choosing the path through a user's lattice with the model's scores."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, ragged, row_of_each, starts_of, take_rows
from smtdiac._hashing import look_up
from smtdiac._key_table import read_key_table
from smtdiac._marking import Choices, Passage
from smtdiac.corpus.words import Words
from smtdiac.decoding.engine import CLASSICAL, MODERN, Engine
from smtdiac.exchange.plf import Lattice
from smtdiac.exchange.word_graph import WordEdge, word_edges
from smtdiac.lm.counts import UNKNOWN
from smtdiac.model.model import Model
from smtdiac.phrases.lexicon import Lexicon
from smtdiac.phrases.lookup import form_ids
from smtdiac.text.script import SEPARATOR

_FORMS_OF_A_WORD = 8
# The search computes these along each path. The other features are scored on the word alone.
_IN_CONTEXT = ("Model", "UnknownWords", "Transitions")  # how their names end
_LOWEST_SCORE = -1e5
_PRUNING = _core.Pruning(200, math.inf, math.inf)


class _Form(NamedTuple):
    units: bytes  # with a separator after each token
    ids: list[int]  # of each token: its form and its class
    score: float


class _Step(NamedTuple):
    start: int
    end: int
    word: str
    form: _Form
    score: float


class LatticeDecoder:
    def __init__(self, model: Model, engine: Engine, choices: Choices, weight: float) -> None:
        self._model, self._engine, self._choices, self._weight = model, engine, choices, weight
        self._lexicon = Lexicon(model.parts["lexicon"]) if "lexicon" in model.parts else None

    def best_words(self, lattice: Lattice) -> list[str]:
        """The labels on the best path, as the user wrote them."""
        edges, last = word_edges(lattice, self._weight)
        forms, domain = self._forms(list(dict.fromkeys(edge.word for edge in edges)))
        steps = [
            _Step(edge.start, edge.end, edge.word, form, edge.score + form.score)
            for edge in _without_empty_steps(edges, forms)
            for form in forms[edge.word]
        ]
        if not steps:
            return []
        units = self._engine.decoder.search_lattice(_for_core(steps, last), domain, _PRUNING, 1)[2]
        return _words_that_spell(units.tobytes(), steps, last)

    def _forms(self, words: list[str]) -> tuple[dict[str, list[_Form]], int]:
        """The likeliest forms of each word that has a token, and the domain of most of them."""
        engine = self._engine
        passage = Passage("\n".join(words), engine, self._choices)
        segments = passage.segments
        lines = np.searchsorted(
            np.flatnonzero(segments.codes == ord("\n")), segments.offsets[segments.token_starts[:-1]]
        )
        owners, firsts = np.unique(lines, return_index=True)
        segments = replace(segments, sentence_starts=np.append(firsts, len(lines)))
        domain = MODERN if 2 * engine.domains(segments, passage.domain).sum() > len(owners) else CLASSICAL

        lists = engine.lists(segments, _FORMS_OF_A_WORD, domain)
        counted = np.repeat(
            [not name.endswith(_IN_CONTEXT) for name in engine.sizes], list(engine.sizes.values())
        )
        scores = lists.values @ (np.array(engine.flat(engine.profile.weights[domain])) * counted)
        sentences = row_of_each(lists.starts)
        tokens, token_starts = take_rows(segments.sentence_starts, sentences)
        starts = starts_of(np.diff(segments.token_starts)[tokens])
        symbols, labels = (
            each.astype(np.uint8) for each in np.divmod(lists.units, len(engine.script.labels))
        )
        ids = self._ids(Words(symbols, labels, starts))
        spelled, bounds = np.insert(lists.units, starts[1:], SEPARATOR), starts[token_starts] + token_starts

        forms = defaultdict(list)
        for number, owner in enumerate(owners[sentences].tolist()):
            units = spelled[bounds[number] : bounds[number + 1]].tobytes()
            own_ids = ids[token_starts[number] : token_starts[number + 1]].ravel().tolist()
            forms[words[owner]].append(_Form(units, own_ids, float(scores[number])))
        return dict(forms), domain

    def _ids(self, words: Words) -> Array:
        """[word, form and class], as lattices/src/word_classes.hpp finds them."""
        ids, parts = np.full((len(words), 2), UNKNOWN, np.int64), self._model.parts
        if self._lexicon and self._engine.lexicon:
            ids[:, 0] = form_ids(self._lexicon, self._engine.lexicon, words)
        if "ClassPrior" in self._engine.sizes and len(words):
            table, classes, _ = read_key_table(parts["classes"]["classes"])
            order = np.argsort(table)
            keys = _core.Stemmer(parts["stemmer"]).class_keys(words.for_core()).reshape(len(words), -1)
            for level in reversed(range(keys.shape[1])):
                found, places = look_up(table[order], keys[:, level].astype(np.int64))
                usable = (ids[found, 0] != UNKNOWN) | (level > 0)
                ids[found[usable], 1] = classes[order[places[usable]]]
        return ids


def _without_empty_steps(edges: list[WordEdge], forms: dict[str, list[_Form]]) -> list[WordEdge]:
    """The core's edges must spell something, so each word also leads to where empty steps go on from it."""
    free: dict[int, dict[int, float]] = {}

    def beyond(node: int) -> dict[int, float]:
        return free.setdefault(node, {node: 0.0})

    for edge in reversed(edges):
        if edge.word not in forms:
            for node, score in beyond(edge.end).items():
                beyond(edge.start)[node] = max(beyond(edge.start).get(node, -math.inf), edge.score + score)
    spelling = [edge for edge in edges if edge.word in forms]
    spelling += [
        edge._replace(start=0, score=edge.score + beyond(0)[edge.start])
        for edge in spelling
        if edge.start and edge.start in beyond(0)
    ]
    return sorted(
        edge._replace(end=node, score=edge.score + score)
        for edge in spelling
        for node, score in beyond(edge.end).items()
    )


def _for_core(steps: list[_Step], last: int) -> dict[str, Array]:
    def rows(name: str, values: list[Array]) -> dict[str, Array]:
        return ragged(name, np.concatenate(values), starts_of(np.array([len(each) for each in values])))

    return {
        **rows("units", [np.frombuffer(step.form.units, np.uint16) for step in steps]),
        **rows("words", [np.array(step.form.ids, np.uint32) for step in steps]),
        **ragged("known", np.zeros(0, np.uint16), np.zeros(1)),
        "known_forms": np.zeros(0, np.uint32),
        "nodes": np.array([(step.start, step.end) for step in steps], np.uint32).ravel(),
        "scores": np.clip([step.score for step in steps], _LOWEST_SCORE, -_LOWEST_SCORE).astype(np.float32),
        "last_node": np.array([last], np.uint32),
    }


def _words_that_spell(units: bytes, steps: list[_Step], last: int) -> list[str]:
    """The search tells only the units. Among the paths that spell them, the edges' own scores decide."""
    best: dict[int, dict[int, tuple[float, _Step | None]]] = defaultdict(dict, {0: {0: (0.0, None)}})
    for step in steps:
        for place, (score, _) in best[step.start].items():
            end = place + len(step.form.units)
            if (
                units.startswith(step.form.units, place)
                and score + step.score > best[step.end].get(end, (-math.inf,))[0]
            ):
                best[step.end][end] = (score + step.score, step)
    words, node, place = [], last, len(units)
    while taken := best[node].get(place, (0, None))[1]:
        words.append(taken.word)
        node, place = taken.start, place - len(taken.form.units)
    return words[::-1]
