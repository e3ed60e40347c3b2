import itertools
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smtdiac.errors import InputError
from smtdiac.lm.suffix_array import SuffixArrayModel

CORPORA = st.lists(st.lists(st.sampled_from("abc"), min_size=1, max_size=12), max_size=8)
WORDS = st.lists(st.sampled_from("aabcz"), max_size=8)
ORDERS = st.integers(1, 9)


def followers(corpus, history):
    padded = [["<s>", *sentence, None] for sentence in corpus]
    return [
        s[i]
        for s in padded
        for i in range(max(1, len(history)), len(s))
        if s[i - len(history) : i] == history
    ]


def witten_bell(corpus, history, word):
    vocabulary = set(itertools.chain(*corpus))
    lower = witten_bell(corpus, history[1:], word) if history else 1 / (len(vocabulary) + 2)
    seen = followers(corpus, history)
    return (seen.count(word) + len(set(seen)) * lower) / (len(seen) + len(set(seen))) if seen else lower


@given(CORPORA, ORDERS)
def test_counts_equal_brute_force(corpus, order):
    model = SuffixArrayModel(corpus, order)
    for sentence in [*corpus, list("cabz")]:
        for start, length in itertools.product(range(len(sentence)), range(1, order + 1)):
            ngram = sentence[start : start + length]
            assert model.count(ngram) == followers(corpus, ngram[:-1]).count(ngram[-1])


@given(CORPORA, ORDERS, WORDS)
def test_sentence_probabilities_equal_brute_force(corpus, order, words):
    model = SuffixArrayModel(corpus, order)
    for sentence in [words, *corpus[:2]]:
        padded = ["<s>", *sentence, None]
        chances = [
            witten_bell(corpus, padded[max(0, i - order + 1) : i], padded[i]) for i in range(1, len(padded))
        ]
        assert model.log_probability(sentence) == pytest.approx(sum(map(math.log, chances)))


@given(CORPORA, ORDERS, WORDS)
def test_every_distribution_sums_to_one(corpus, order, history):
    model = SuffixArrayModel(corpus, order)
    outcomes = [*set(itertools.chain(*corpus)), "unknown", None]
    assert sum(model.probability(word, history) for word in outcomes) == pytest.approx(1)


def test_a_used_model_can_be_sent_to_another_process():
    model = SuffixArrayModel([["a", "b"]], 2)
    expected = model.log_probability(["b", "a"])
    assert pickle.loads(pickle.dumps(model)).log_probability(["b", "a"]) == expected


def test_an_order_of_zero_is_refused():
    with pytest.raises(InputError, match="order"):
        SuffixArrayModel([["a"]], 0)
