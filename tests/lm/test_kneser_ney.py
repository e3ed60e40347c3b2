import itertools
import math
from collections import Counter

import kenlm
import numpy as np
import pytest

from smtdiac import _core
from smtdiac._arrays import starts_of
from smtdiac.lm.arpa import arpa_lines
from smtdiac.lm.automaton import compile_model, read_model
from smtdiac.lm.counts import BEGIN, END, FIRST_WORD, count_ngrams, spell_ngrams, with_sentence_marks
from smtdiac.lm.kneser_ney import discounts, estimate

STEP = math.log(10) / 4096  # of a stored log-probability


def random_sentences(seed, words, count):
    random = np.random.default_rng(seed)
    chances = 1 / np.arange(1, words + 1)
    draw = lambda size: FIRST_WORD + random.choice(words, size, p=chances / chances.sum())  # noqa: E731
    return [draw(random.integers(1, 9)).tolist() for _ in range(count)]


def counted(sentences, words, order, chunk=40):
    parts = [sentences[first : first + chunk] for first in range(0, len(sentences), chunk)]
    streams = [
        with_sentence_marks(np.concatenate(part), starts_of(np.array(list(map(len, part))))) for part in parts
    ]
    return count_ngrams(streams, FIRST_WORD + words, order)


def plain_counts(sentences, size):
    marked = ([BEGIN, *sentence, END] for sentence in sentences)
    return Counter(tuple(each[i : i + size]) for each in marked for i in range(len(each) - size + 1))


def textbook(sentences, words, order):
    """Chen and Goodman's recursion, on dictionaries."""
    raw = {size: plain_counts(sentences, size) for size in range(1, order + 1)}
    adjusted = {order: raw[order]}
    for size in range(1, order):
        preceded = Counter(ngram[1:] for ngram in raw[size + 1])
        adjusted[size] = {
            ngram: count if ngram[0] == BEGIN else preceded[ngram] for ngram, count in raw[size].items()
        }
    adjusted[1].pop((BEGIN,))
    amounts = {size: (0, *discounts(np.array(list(counts.values())))) for size, counts in adjusted.items()}

    def probability(context, word):
        lower = probability(context[1:], word) if context else 1 / (FIRST_WORD + words - 1)
        size = len(context) + 1
        followers = {ngram[-1]: count for ngram, count in adjusted[size].items() if ngram[:-1] == context}
        if not followers:
            return lower
        count, freed = followers.get(word, 0), sum(amounts[size][min(each, 3)] for each in followers.values())
        return (count - amounts[size][min(count, 3)] + freed * lower) / sum(followers.values())

    return probability


def test_counts_equal_plain_counting():
    sentences = random_sentences(0, 6, 150)
    orders = counted(sentences, 6, 10)
    below = {}
    for size, order in enumerate(orders, 1):
        rows = np.arange(len(order.word))
        ngrams = list(
            map(
                tuple, spell_ngrams([o.context for o in orders[:size]], [o.word for o in orders[:size]], rows)
            )
        )
        assert +Counter(dict(zip(ngrams, order.occurrences, strict=True))) == plain_counts(sentences, size)
        assert size == 1 or [below[row] for row in order.suffix] == [ngram[1:] for ngram in ngrams]
        below = ngrams


def test_discounts_follow_the_formula_and_fall_back():
    # Y = 10 / (10 + 2 * 5)
    assert discounts(np.repeat([1, 2, 3, 4, 9], [10, 5, 3, 2, 7])) == pytest.approx((0.5, 1.1, 5 / 3))
    assert discounts(np.array([40, 50, 60])) == (0.5, 1.0, 1.5)


@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_probabilities_equal_the_textbook(order):
    sentences = random_sentences(order, 40, 200)
    model = _core.NgramModel(compile_model(estimate(counted(sentences, 42, order))))
    probability = textbook(sentences, 42, order)
    for sentence in [*sentences[:5], *random_sentences(99, 42, 10), [0, 5, 0]]:
        marked = (BEGIN, *sentence, END)
        expected = [
            math.log(probability(marked[max(0, i - order + 1) : i], marked[i])) for i in range(1, len(marked))
        ]
        assert model.scores(sentence) == pytest.approx(expected, abs=STEP)


@pytest.mark.parametrize(("order", "limit"), [(1, None), (3, None), (3, 60), (4, 0), (10, None), (10, 300)])
def test_every_distribution_sums_to_one(order, limit):
    sentences = random_sentences(3, 8, 200)
    estimated = estimate(counted(sentences, 9, order), limit)
    assert limit is None or 0.8 * limit <= sum(len(each.word) for each in estimated[1:]) <= limit
    model = _core.NgramModel(compile_model(estimated))
    for sentence in sentences[:10] + random_sentences(4, 9, 10):
        for context in (sentence[:size] for size in range(len(sentence) + 1)):
            scores = [model.scores([*context, word])[-2] for word in (0, *range(FIRST_WORD, FIRST_WORD + 9))]
            assert np.exp([*scores, model.scores(context)[-1]]).sum() == pytest.approx(1, abs=STEP)


@pytest.mark.parametrize(("order", "limit"), list(itertools.product([2, 3, 6], [None, 150])))
def test_scores_equal_kenlm_on_the_same_arpa_file(tmp_path, order, limit):
    estimated = estimate(counted(random_sentences(5, 30, 300), 31, order), limit)
    arrays, names = compile_model(estimated), [f"w{number}" for number in range(31)]
    ours = _core.NgramModel(arrays)
    # The stored model is rounded; written out again, it gives KenLM the very same numbers.
    for name, model, tolerance in (("estimated", estimated, STEP), ("stored", read_model(arrays), 1e-5)):
        (tmp_path / name).write_text("".join(arpa_lines(model, names)))
        theirs = kenlm.Model(str(tmp_path / name))
        for sentence in random_sentences(6, 35, 60):
            text = " ".join(f"w{word - FIRST_WORD}" for word in sentence)
            expected = [score * math.log(10) for score, _, _ in theirs.full_scores(text)]
            assert ours.scores(sentence) == pytest.approx(expected, abs=tolerance)
