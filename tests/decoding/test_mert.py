import itertools

import numpy as np
import pytest

from smtdiac.decoding.lbfgs import local_minimum
from smtdiac.decoding.mert import Lists, optimize
from smtdiac.errors import InputError


def brute_error(features, errors, offsets, weights):
    scores = features @ weights
    return sum(errors[a + np.argmax(scores[a:b])] for a, b in itertools.pairwise(offsets) if a < b)


def random_lists(random, size, whole=False):
    offsets = np.concatenate([[0], np.cumsum(random.integers(1, 9, 12))])
    shape = (offsets[-1], size)
    features = random.integers(-2, 3, shape).astype(float) if whole else random.normal(size=shape)
    return features, random.integers(0, 4, offsets[-1]).astype(float), offsets


def learnable_lists(random, count, truth):
    """Lists whose errors follow `truth` but for noise, in features of very different units."""
    features = random.normal(size=(count * 20, len(truth)))
    quality = (features @ truth + 0.3 * random.normal(size=count * 20)).reshape(count, 20)
    errors = np.ceil(quality.max(axis=1, keepdims=True) - quality).ravel()
    return features * np.logspace(-2, 2, len(truth)), errors, np.arange(count + 1) * 20


@pytest.mark.parametrize("whole", [False, True], ids=["general", "ties and parallels"])
@pytest.mark.parametrize("seed", range(10))
def test_the_error_surface_equals_brute_force(seed, whole):
    random = np.random.default_rng(seed)
    lists = random_lists(random, 3, whole)
    weights, direction = random.integers(-3, 4, (2, 3)).astype(float)
    edges, errors = Lists(*lists).error_surface(weights, direction, 5.0)
    for step in random.uniform(-5, 5, 150):
        assert errors[np.searchsorted(edges, step) - 1] == brute_error(*lists, weights + step * direction)


def test_the_gradient_of_the_expected_error_equals_finite_differences():
    random = np.random.default_rng(0)
    lists, weights = Lists(*random_lists(random, 4)), random.normal(size=4)
    value, gradient = lists.expected_error(weights)
    slopes = [(lists.expected_error(weights + 1e-7 * axis)[0] - value) / 1e-7 for axis in np.eye(4)]
    assert gradient == pytest.approx(slopes, abs=1e-4)


def test_lbfgs_solves_a_badly_scaled_quadratic():
    curvature, target = np.array([1, 30, 1000.0]), np.array([3, -2, 1.0])

    def cost(point):
        return curvature @ (point - target) ** 2 / 2, curvature * (point - target)

    assert local_minimum(cost, np.zeros(3)) == pytest.approx(target, abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_the_result_is_never_worse_and_keeps_scale_and_constant_features(seed):
    random = np.random.default_rng(seed)
    features, errors, offsets = random_lists(random, 4, whole=seed % 2)
    features[:, 2] = np.repeat(random.normal(size=12), np.diff(offsets))
    start = random.normal(size=4)
    found = optimize(features, errors, offsets, start, seed=seed)
    assert brute_error(features, errors, offsets, found) <= brute_error(features, errors, offsets, start)
    assert np.abs(found).sum() == pytest.approx(np.abs(start).sum())
    assert found[2] == start[2]
    assert (found == optimize(features, errors, offsets, start, seed=seed)).all()


def test_two_weights_come_within_reach_of_a_fine_grid():
    lists = learnable_lists(np.random.default_rng(0), 100, np.array([1, -0.5]))
    grid = [np.array([100 * np.cos(turn), np.sin(turn) / 100]) for turn in np.linspace(0, 2 * np.pi, 360)]
    best = min(brute_error(*lists, weights) for weights in grid)
    assert brute_error(*lists, optimize(*lists, [1, 1])) <= best + 2


def test_weights_from_a_small_set_hold_on_a_large_one():
    random, truth = np.random.default_rng(0), np.array([1, -1, 0.5, 0, 0.3, 0.8])
    found = optimize(*learnable_lists(random, 80, truth), np.ones(6))
    held_out = learnable_lists(random, 1500, truth)
    assert brute_error(*held_out, found) < 1.3 * brute_error(*held_out, truth / np.logspace(-2, 2, 6))


def test_edge_cases():
    assert optimize(np.empty((0, 2)), [], [0], [1, 2]).tolist() == [1, 2]
    assert optimize([[1], [2]], [0, 1], [0, 0, 2, 2], [3]).tolist() == [-3]
    assert optimize([[2], [1]], [1, 0], [0, 2], [0]).tolist() == [-1]


@pytest.mark.parametrize(
    ("features", "offsets", "message"),
    [([[1, 2]], [0, 1], "shape"), ([[1]], [0, 2], "offsets"), ([[np.inf]], [0, 1], "finite")],
)
def test_misuse_is_named(features, offsets, message):
    with pytest.raises(InputError, match=message):
        optimize(features, [0], offsets, [1])
