import numpy as np
import pytest

from smtdiac.evaluation.bootstrap import compare
from smtdiac.evaluation.measures import Counts


def lines(wrong):
    return [Counts(words=20, wrong_words=int(count)) for count in wrong]


def test_intervals_agree_with_the_normal_approximation():
    random = np.random.default_rng(1)
    ours = random.integers(0, 10, 600)
    theirs = ours + random.integers(-1, 2, 600).clip(-ours)
    result = compare(lines(ours), lines(theirs), samples=3000)["wer"]
    for estimate, values in (
        (result.hypothesis, ours),
        (result.other, theirs),
        (result.difference, ours - theirs),
    ):
        mean, margin = 5 * values.mean(), 1.96 * 5 * values.std() / np.sqrt(600)
        assert estimate.value == pytest.approx(mean)
        assert estimate[1:] == pytest.approx((mean - margin, mean + margin), abs=0.1 * margin)


def test_pairing_finds_a_small_steady_gain_among_very_unequal_lines():
    ours = np.random.default_rng(2).integers(0, 19, 100)
    result = compare(lines(ours), lines(ours + (np.arange(100) % 4 == 0)))["wer"]
    assert result.hypothesis.high > result.other.low
    assert result.difference.high < 0
    assert result.p_value < 0.01


def test_a_system_does_not_differ_from_itself():
    result = compare(lines([1, 5, 2]), lines([1, 5, 2]))["wer"]
    assert (*result.difference, result.p_value) == (0, 0, 0, 1)


def test_the_seed_decides_the_draws():
    ours, theirs = lines(range(19)), lines(range(18, -1, -1))
    assert compare(ours, theirs, seed=3) == compare(ours, theirs, seed=3) != compare(ours, theirs, seed=4)
