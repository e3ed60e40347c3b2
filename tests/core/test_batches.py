"""Sentences share batches, lanes and a cache of words, and none may feel its neighbours."""

import random

import numpy as np
import pytest
from support import SAMPLES

from smtdiac.model.model import Model
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import segment
from smtdiac.text.weave import strip


def mixed_lines(count):
    """Of very different lengths, with some marked words and some unknown ones."""
    chance, marked = random.Random(0), (SAMPLES / "train.txt").read_text("utf-8").split()
    words = [*marked[:100], *(strip(word, ARABIC) for word in marked), "فرانكنشتاين", "7", "x"]
    return [" ".join(chance.choices(words, k=chance.choice([1, 2, 5, 13, 40, 130]))) for _ in range(count)]


@pytest.mark.parametrize("profile", ["default", "fast", "both"])
def test_a_line_among_others_scores_as_it_does_alone(trained, profile):
    model = Model.load(trained("both") if profile == "both" else None)
    chosen = model.profiles.get(profile, model.profiles["default"])
    lines = mixed_lines(30 if profile == "both" else 130)
    engine, apart, whole = model.engine(chosen), model.engine(chosen), segment("\n".join(lines), ARABIC)
    assert profile == "both" or set(engine.domains(whole)) == {0, 1}

    # Backwards, so that each word is first met in another place.
    alone = [apart.lists(segment(line, ARABIC), 1, wide=False) for line in reversed(lines)][::-1]
    assert np.array_equal(engine.decode(whole), np.concatenate([each.units for each in alone]))
    together = engine.lists(whole, 1, wide=False)
    assert np.array_equal(together.values, np.concatenate([each.values for each in alone]))
