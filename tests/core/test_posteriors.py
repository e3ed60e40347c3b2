"""Word posteriors against an enumeration of all the outputs."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from smtdiac.model.model import Model
from smtdiac.text.segment import segment


def test_posteriors_equal_the_sums_over_all_outputs(trained):
    # With phrases of one word, an output has just one path.
    model = Model.load(trained("word", "--word-phrase", 1))
    engine = model.engine(
        replace(model.profiles["default"], beam=10**5, threshold=1e5, margin=1e5, sharpness=0.6)
    )
    segments = segment("كتب الولد الدرس من المدرسة", model.script)
    lists = engine.lists(segments, 10**4)
    assert 50 < len(lists.scores) < 10**4
    chances = np.exp(0.6 * lists.scores) / np.exp(0.6 * lists.scores).sum()
    expected = defaultdict(float)
    for units, chance in zip(lists.units.reshape(len(chances), -1), chances, strict=True):
        for token, word in enumerate(np.split(units, segments.token_starts[1:-1])):
            expected[token, word.tobytes()] += chance

    found, at = engine.alternatives(segments), 0
    for token, size in enumerate(np.diff(segments.token_starts)):
        for row in range(found.starts[token], found.starts[token + 1]):
            word, at = found.units[at : at + size].tobytes(), at + size
            assert found.probabilities[row] == pytest.approx(expected.pop((token, word)), abs=1e-4)
    assert math.fsum(expected.values()) < 1e-4


def test_posteriors_of_words_spelled_by_characters_sum_to_one(tiny_model):
    model = Model.load(tiny_model)
    found = model.engine(model.profiles["default"]).alternatives(
        segment("رسم الفنان، في بيته زهرة", model.script)
    )
    assert np.add.reduceat(found.probabilities, found.starts[:-1]) == pytest.approx(1, abs=0.02)
    assert np.diff(found.starts).max() > 5
