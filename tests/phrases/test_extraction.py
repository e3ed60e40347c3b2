"""A worked example: tokens are marked words, and their sources the bare ones."""

import math

import numpy as np
import pytest

from smtdiac._arrays import starts_of
from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.streams import character_streams
from smtdiac.lm.counts import FIRST_WORD, count_ngrams, with_sentence_marks
from smtdiac.phrases.extraction import NO_SOURCE, extract_phrases
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter

FORMS = ["<unk>", "<s>", "</s>", "kataba", "kutiba", "darsa", "darsu", "fiy"]
SOURCES = np.array([NO_SOURCE] * 3 + [0, 0, 1, 1, 2])
SENTENCES = ["kataba darsa", "kataba darsa fiy", "kutiba darsu", "kataba <unk> darsu"]


def table(phrases, names):
    return {
        " ".join(names[token] for token in targets): (count, total, *np.exp(scores))
        for group in phrases
        for _, targets, count, total, scores in zip(*group, strict=True)
    }


def extracted(**pruning):
    sentences = [[FORMS.index(form) for form in sentence.split()] for sentence in SENTENCES]
    stream = with_sentence_marks(np.concatenate(sentences), starts_of(np.array(list(map(len, sentences)))))
    return table(extract_phrases(count_ngrams([stream], len(FORMS), 5), SOURCES, **pruning), FORMS)


def test_the_worked_example():
    expected = {  # count, count of the source, relative frequency, lexical weight
        "kataba": (3, 4, 3 / 4, 3 / 4),
        "kutiba": (1, 4, 1 / 4, 1 / 4),
        "darsa": (2, 4, 1 / 2, 1 / 2),
        "darsu": (2, 4, 1 / 2, 1 / 2),
        "fiy": (1, 1, 1, 1),
        "kataba darsa": (2, 3, 2 / 3, 3 / 8),
        "kutiba darsu": (1, 3, 1 / 3, 1 / 8),
        "darsa fiy": (1, 1, 1, 1 / 2),
        "kataba darsa fiy": (1, 1, 1, 3 / 8),
    }
    assert extracted() == {phrase: pytest.approx(values) for phrase, values in expected.items()}


@pytest.mark.parametrize("pruning", [{"least_count": 2}, {"limit": 4}])
def test_pruning_spares_single_tokens_and_keeps_the_probabilities(pruning):
    found = extracted(**pruning)
    assert set(found) == {*FORMS[FIRST_WORD:], "kataba darsa"}
    assert found["kataba darsa"] == pytest.approx((2, 3, 2 / 3, 3 / 8))


def test_a_source_keeps_its_most_frequent_options():
    assert set(extracted()) - set(extracted(most_options=1)) == {"kutiba darsu"}


def test_character_phrases_cross_the_word_separator():
    corpus = read_corpus([[from_buckwalter("mino luw"), from_buckwalter("mano liy")]], ARABIC)
    counts = count_ngrams(character_streams(corpus), FIRST_WORD + ARABIC.unit_count, 7)
    sources = np.append([NO_SOURCE] * FIRST_WORD, np.arange(ARABIC.unit_count) // len(ARABIC.labels))
    names = ["", "", "", *(to_buckwalter(text).replace(" ", "_") for text in ARABIC.unit_texts)]
    found = table(extract_phrases(counts, sources), names)
    assert found["no _ lu"] == pytest.approx((1, 2, 1 / 2, 1 / 2))
    assert found["mi no _ lu w _"] == pytest.approx((1, 1, 1, 1 / 4))
    assert math.isclose(found["_"][0], 4)
