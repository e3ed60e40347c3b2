"""The search against brute force, on random small lattices with both language models."""

import math

import numpy as np
import pytest

from smtdiac import _core
from smtdiac._arrays import number, ragged, starts_of
from smtdiac.lm.automaton import compile_model
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN, count_ngrams, with_sentence_marks
from smtdiac.lm.kneser_ney import estimate
from smtdiac.text.arabic import ARABIC
from smtdiac.text.scripts import alphabet_arrays

UNPRUNED = _core.Pruning(10**6, math.inf, math.inf)
FORMS = {(1,): 3, (2,): 4, (1, 2): 5, (2, 1, 1): 6, (3, 3): 7}  # units to word ids; unit 0 separates words
WEIGHTS = [0.7, 0.9, -1.3]  # character model, word model, unknown words


def language_model(random, ids, order):
    sentences = [random.choice(ids, random.integers(1, 8)) for _ in range(40)]
    stream = with_sentence_marks(np.concatenate(sentences), starts_of(np.array(list(map(len, sentences)))))
    return compile_model(estimate(count_ngrams([stream], max(ids) + 1, order)))


def rows(name, lists, kind):
    return ragged(
        name,
        np.array([x for each in lists for x in each], kind),
        starts_of(np.array(list(map(len, lists)), int)),
    )


class Problem:
    def __init__(self, seed):
        random = np.random.default_rng(seed)
        characters = language_model(random, [FIRST_WORD + unit for unit in range(4)], 4)
        words = language_model(random, [UNKNOWN, *FORMS.values()], 3)
        self.characters, self.words = _core.NgramModel(characters), _core.NgramModel(words)
        features = [_core.CharacterModel(characters), _core.WordModel(words, of_classes=False)]
        self.decoder = _core.Decoder(_core.Alphabet(alphabet_arrays(ARABIC)), None, [], features, WEIGHTS, 0)
        self.last = int(random.integers(2, 7))
        self.edges = []
        for start in range(self.last):
            for choice in range(random.integers(1, 5)):
                end = min(self.last, start + 1 + (choice > 0) * int(random.integers(3)))
                if random.random() < 0.4:
                    form = list(FORMS)[random.integers(len(FORMS))]
                    units, ids = (0, *form, 0), (FORMS[form], 0)
                else:
                    units, ids = tuple(random.integers(0, 4, random.integers(1, 3)).tolist()), ()
                self.edges.append((start, end, units, ids, float(np.float32(-2 * random.random()))))

    def search(self, k, pruning=UNPRUNED):
        starts, ends, units, ids, scores = zip(*self.edges, strict=True)
        lattice = {
            "last_node": number(self.last),
            "nodes": np.array([starts, ends], np.uint32).T.copy(),
            "scores": np.array(scores, np.float32),
            "known_forms": np.array(list(FORMS.values()), np.uint32),
            **rows("units", units, np.uint16),
            **rows("words", ids, np.uint32),
            **rows("known", FORMS, np.uint16),
        }
        _, unit_starts, spelled, values, totals = self.decoder.search_lattice(lattice, 0, pruning, k)
        outputs = [tuple(each.tolist()) for each in np.split(spelled, unit_starts[1:-1])]
        return outputs[: len(totals)], values.reshape(-1, 3), totals.tolist()

    def values(self, output):
        words = [FORMS.get(tuple(word), UNKNOWN) for word in bytes(output).split(b"\0") if word]
        characters = self.characters.scores([FIRST_WORD + unit for unit in output])
        return [sum(characters), sum(self.words.scores(words)), words.count(UNKNOWN)]

    def paths(self, node=0):
        if node == self.last:
            yield (), 0.0
        for start, end, units, _, score in self.edges:
            if start == node:
                yield from ((units + rest, score + more) for rest, more in self.paths(end))

    def brute_force(self):
        best = {}
        for output, score in self.paths():
            best[output] = max(score, best.get(output, -math.inf))
        return {output: score + np.dot(self.values(output), WEIGHTS) for output, score in best.items()}


@pytest.mark.parametrize("seed", range(60))
def test_unpruned_search_and_k_best_equal_brute_force(seed):
    problem = Problem(seed)
    truth = problem.brute_force()
    for k in (1, 7, 5000):
        outputs, values, totals = problem.search(k)
        assert len(set(outputs)) == len(outputs)
        assert totals == pytest.approx(sorted(truth.values(), reverse=True)[:k], abs=1e-4)
        assert totals == pytest.approx([truth[output] for output in outputs], abs=1e-4)
        assert values[:20] == pytest.approx(
            np.array([problem.values(output) for output in outputs[:20]]), abs=1e-4
        )


def test_a_narrow_beam_gives_a_real_path_and_sometimes_a_worse_one():
    losses = []
    for problem in map(Problem, range(40)):
        truth = problem.brute_force()
        (output,), _, (total,) = problem.search(1, _core.Pruning(1, 0.1, math.inf))
        assert total <= truth[output] + 1e-4
        losses.append(max(truth.values()) - total)
    assert max(losses) > 0.1 > min(losses)


def test_a_lattice_without_a_path_gives_no_output():
    problem = Problem(0)
    problem.last += 1
    assert problem.search(5)[0] == []


def test_an_edge_that_leads_back_is_refused():
    problem = Problem(0)
    problem.edges.append((1, 1, (1,), (), 0.0))
    with pytest.raises(ValueError, match="forward"):
        problem.search(1)
