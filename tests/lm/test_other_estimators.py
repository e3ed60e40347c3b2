"""Additive smoothing, absolute discounting and Katz's back-off."""

import itertools
from functools import partial

import numpy as np
import pytest

from smtdiac import _core
from smtdiac.lm import katz
from smtdiac.lm.automaton import compile_model
from smtdiac.lm.counts import BEGIN, END, FIRST_WORD, UNKNOWN, count_ngrams
from smtdiac.lm.uniform_backoff import absolute_discount, additive

A, B, C = range(FIRST_WORD, FIRST_WORD + 3)
TEXT = [[A, B], [A, B], [A, C]]  # five words can be predicted: these three, <unk> and </s>
ESTIMATORS = {
    "additive": partial(additive, amount=0.5),
    "absolute": partial(absolute_discount, amount=0.1),
    "absolute, 1": partial(absolute_discount, amount=1),
    "katz": katz.estimate,
}


def probabilities(estimate, sentences, order, size=C + 1):
    """P(word | the start of a sentence), as the decoder looks it up."""
    stream = np.array([word for sentence in sentences for word in (BEGIN, *sentence, END)], np.int32)
    model = _core.NgramModel(compile_model(estimate(count_ngrams([stream], size, order))))
    return lambda word, *before: np.exp(model.scores([*before, word])[len(before)])


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("name", ESTIMATORS)
@pytest.mark.parametrize("sentence_count", [2, 150])
def test_every_distribution_sums_to_one(name, order, sentence_count):
    random = np.random.default_rng(order)
    words = [UNKNOWN, *range(FIRST_WORD, FIRST_WORD + 4)]
    sentences = [random.choice(words, 4, p=[0.05, 0.6, 0.25, 0.1, 0]) for _ in range(sentence_count)]
    probability = probabilities(ESTIMATORS[name], sentences, order, FIRST_WORD + 4)
    for before in itertools.chain.from_iterable(itertools.product(words, repeat=n) for n in range(4)):
        assert sum(probability(word, *before) for word in (*words, END)) == pytest.approx(1, abs=1e-3)


def test_additive_smoothing_by_hand():
    probability = probabilities(partial(additive, amount=0.5), TEXT, 2)
    found = [probability(B, A), probability(A, A), probability(A), probability(B, UNKNOWN)]
    assert found == pytest.approx([2.5 / 5.5, 0.5 / 5.5, 3.5 / 5.5, 1 / 5], rel=1e-3)


def test_absolute_discounting_by_hand():
    probability = probabilities(partial(absolute_discount, amount=0.5), TEXT, 2)
    spread = 0.5 * 2 / 3 / 5
    found = [probability(B, A), probability(C, A), probability(A, A)]
    assert found == pytest.approx([1.5 / 3 + spread, 0.5 / 3 + spread, spread], rel=1e-3)


def test_a_context_cut_short_by_the_start_of_the_sentence_keeps_its_counts():
    probability = probabilities(partial(additive, amount=1), TEXT, 4)
    assert [probability(A), probability(B, A)] == pytest.approx([4 / 8, 3 / 8], rel=1e-3)


def test_good_turing_discounts_by_hand():
    occurrences = np.repeat([1, 2, 3, 4, 5, 6, 40], [120, 40, 20, 12, 8, 5, 3])
    # (r* / r - 1/4) / (1 - 1/4), where r* = (r + 1) n(r + 1) / n(r) and 1/4 = 6 n(6) / n(1)
    assert katz.discount_ratios(occurrences) == pytest.approx([1, 5 / 9, 2 / 3, 11 / 15, 7 / 9, 2 / 3, 1])


def test_katz_back_off_by_hand():
    """So little text has no Good-Turing discounts, and each count loses a half."""
    probability = probabilities(katz.estimate, TEXT, 2)
    alone = {A: 2.5 / 9, B: 1.5 / 9, C: 0.5 / 9}
    backed_off = (1 / 3) * alone[A] / (1 - alone[B] - alone[C])
    found = [probability(B, A), probability(A, A), probability(C, UNKNOWN)]
    assert found == pytest.approx([1.5 / 3, backed_off, alone[C]], rel=1e-3)
