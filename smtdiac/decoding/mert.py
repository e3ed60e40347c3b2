"""Minimum error rate training: the weights under which the best hypothesis of each list is least wrong.

Two stages. The first minimises the *expected* error under a softmax of the scores (Smith and Eisner 2006),
which is smooth and lets every hypothesis have its say. The second is Och's (2003) exact line search on the
true error, which steps only where the error is lower over a whole neighbourhood, not into a narrow dip.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from smtdiac.decoding.lbfgs import Floats, local_minimum
from smtdiac.errors import InputError

Indices = NDArray[np.intp]

# With unit weights and a unit direction at right angles to them, a step is the tangent of the turn.
# Line searches cost in proportion to their reach, and after the smooth stage the minimum is near.
_SHORT_REACH, _LONG_REACH = 0.25, 10.0
_WORTH_ANOTHER_ROUND = 0.01  # the share of the avoidable error that a round must remove
_PULL_TO_START = 0.05


class Lists:
    """N-best lists end to end: list i is the rows from offsets[i] up to offsets[i + 1]. None is empty."""

    def __init__(self, features: Floats, errors: Floats, offsets: Indices) -> None:
        self.features = features
        self.errors = errors
        self.starts = offsets[:-1]
        self.sizes = np.diff(offsets)
        self.owner = np.repeat(np.arange(len(self.sizes)), self.sizes)

    def winners(self, scores: Floats) -> Indices:
        """The row of each list's highest score. The first wins a tie."""
        return _first_lowest(-scores, self.owner)

    def error(self, weights: Floats) -> float:
        return float(self.errors[self.winners(self.features @ weights)].sum())

    def expected_error(self, weights: Floats) -> tuple[float, Floats]:
        """The error when each list's hypothesis is drawn from the softmax of the scores, and its gradient."""
        scores = self.features @ weights
        chance = np.exp(scores - np.repeat(np.maximum.reduceat(scores, self.starts), self.sizes))
        chance /= np.repeat(np.add.reduceat(chance, self.starts), self.sizes)
        expected = np.add.reduceat(chance * self.errors, self.starts)
        gradient = (chance * (self.errors - np.repeat(expected, self.sizes))) @ self.features
        return float(expected.sum()), gradient

    def error_surface(self, weights: Floats, direction: Floats, reach: float) -> tuple[Floats, Floats]:
        """The exact error of `weights + step * direction` for steps within `reach` of zero.

        Returns (edges, errors): between edges[i] and edges[i + 1] the error is errors[i].
        """
        scores, slopes = self.features @ weights, self.features @ direction
        winners = self.winners(scores)
        back, back_changes = self._takeovers(scores, -slopes, winners, reach)
        forth, forth_changes = self._takeovers(scores, slopes, winners, reach)
        edges = np.concatenate([[-reach], -back[::-1], forth, [reach]])
        changes = np.concatenate([np.cumsum(back_changes)[::-1], [0], np.cumsum(forth_changes)])
        return edges, self.errors[winners].sum() + changes

    def _takeovers(
        self, scores: Floats, slopes: Floats, winners: Indices, reach: float
    ) -> tuple[Floats, Floats]:
        """The positive steps at which some list gets a new winner, in order, and the change in error.

        Walks along the upper envelopes of all lists at once. Only a row that is ahead of its list's winner
        at the end of the range can still take over, so each round leaves far fewer rows than the last.
        """
        winners = winners.copy()
        at_end = scores + reach * slopes
        rows = np.flatnonzero(at_end > np.repeat(at_end[winners], self.sizes))
        steps, changes = [np.empty(0)], [np.empty(0)]
        while len(rows):
            owner = self.owner[rows]
            leader = winners[owner]
            gain = np.maximum(slopes[rows] - slopes[leader], np.finfo(float).eps)
            crossing = np.clip((scores[leader] - scores[rows]) / gain, 0, reach)
            first = _first_lowest(crossing, owner)
            steps.append(crossing[first])
            changes.append(self.errors[rows[first]] - self.errors[leader[first]])
            winners[owner[first]] = rows[first]
            rows = rows[at_end[rows] > at_end[winners[owner]]]
        order = np.argsort(np.concatenate(steps), kind="stable")
        return np.concatenate(steps)[order], np.concatenate(changes)[order]


def optimize(
    features: ArrayLike,
    errors: ArrayLike,
    offsets: ArrayLike,
    start: ArrayLike,
    *,
    seed: int = 0,
    rounds: int = 4,
    smoothing: float = 0.05,
) -> Floats:
    """Weights that lower the summed error of each list's highest-scoring hypothesis.

    `features` has a row for each hypothesis, and list i is the rows from offsets[i] up to offsets[i + 1].
    Each of up to `rounds` rounds searches along every feature and as many random directions. `smoothing`
    is the turn of the weights, in radians, over which the error is averaged; 0 takes any gain.

    The result is never worse than `start` on these lists, and has its L1 norm. A feature that tells no two
    hypotheses apart keeps its weight. If the others all start at zero, they come back with a norm of one.
    """
    initial = np.array(start, dtype=float)
    given = _checked(np.asarray(features, float), np.asarray(errors, float), np.asarray(offsets), initial)
    lists, free, units = _standardized(given)
    if not free.any():
        return initial

    def in_given_units(weights: Floats) -> Floats:
        result, raw = initial.copy(), weights / units
        result[free] = raw * (np.abs(initial[free]).sum() or 1.0) / np.abs(raw).sum()
        return result

    origin = _unit(initial[free] * units)
    candidates = [initial]
    for weights, reach in ((_minimum_risk(lists, origin), _SHORT_REACH), (origin, _LONG_REACH)):
        if weights.any():
            found = _line_searches(lists, _unit(weights), reach, seed, rounds, smoothing)
            candidates.append(in_given_units(found))
            if given.error(candidates[-1]) < given.error(initial):
                break
    return min(candidates, key=given.error)


def _checked(features: Floats, errors: Floats, offsets: Indices, start: Floats) -> Lists:
    if errors.ndim != 1 or start.ndim != 1 or features.shape != (len(errors), len(start)):
        raise InputError(
            f"features of shape {features.shape} do not fit {errors.size} errors and {start.size} weights"
        )
    if (
        not len(offsets)
        or offsets[0] != 0
        or offsets[-1] != len(errors)
        or (offsets[1:] < offsets[:-1]).any()
    ):
        raise InputError(f"offsets must rise from 0 to the number of hypotheses, {len(errors)}")
    if not all(np.isfinite(values).all() for values in (features, errors, start)):
        raise InputError("features, errors and weights must be finite")
    return Lists(features, errors, np.unique(offsets).astype(np.intp))


def _standardized(given: Lists) -> tuple[Lists, NDArray[np.bool_], Floats]:
    """The lists where the choice matters, the features that vary in them, and those features' units."""
    differs = given.errors != given.errors[given.starts][given.owner]
    matters = np.bincount(given.owner[differs], minlength=len(given.sizes)) > 0
    rows = np.flatnonzero(matters[given.owner])
    features = given.features[rows]
    features -= given.features[given.starts][given.owner[rows]]
    # Sums of the same terms in another order differ by rounding, which is nothing to tune on.
    largest = np.abs(given.features).max(axis=0, initial=0)
    features[np.abs(features) <= 1e-9 * largest] = 0
    varying = np.count_nonzero(features, axis=0)
    free = varying > 0
    # The typical size of a difference where there is one: a rare feature must not get a huge weight.
    units = np.sqrt(np.square(features).sum(axis=0)[free] / varying[free])
    offsets = np.concatenate([[0], np.cumsum(given.sizes[matters])])
    return Lists(np.asfortranarray(features[:, free] / units), given.errors[rows], offsets), free, units


def _minimum_risk(lists: Lists, origin: Floats) -> Floats:
    # Errors may be counts or rates, so the pull is measured in the smallest difference a list typically has.
    excess = lists.errors - np.minimum.reduceat(lists.errors, lists.starts)[lists.owner]
    smallest = np.minimum.reduceat(np.where(excess > 0, excess, np.inf), lists.starts)
    pull = _PULL_TO_START * float(np.median(smallest))

    def cost(weights: Floats) -> tuple[float, Floats]:
        risk, gradient = lists.expected_error(weights)
        moved = weights - origin
        return risk + pull * float(moved @ moved) / 2, gradient + pull * moved

    return local_minimum(cost, origin)


def _line_searches(
    lists: Lists, weights: Floats, reach: float, seed: int, rounds: int, smoothing: float
) -> Floats:
    size = len(weights)
    if size == 1:
        return min(weights, -weights, key=lists.error)
    random = np.random.default_rng(seed)
    oracle = np.minimum.reduceat(lists.errors, lists.starts).sum()
    for _ in range(rounds):
        before = lists.error(weights)
        for direction in np.concatenate([np.eye(size), random.normal(size=(size, size))]):
            across = direction - (direction @ weights) * weights
            if np.linalg.norm(across) < 1e-6:
                continue
            across = _unit(across)
            if step := _best_step(*lists.error_surface(weights, across, reach), smoothing):
                weights = _unit(weights + step * across)
        if before - lists.error(weights) <= _WORTH_ANOTHER_ROUND * (before - oracle):
            break
    return weights


def _best_step(edges: Floats, errors: Floats, smoothing: float) -> float:
    """The step with the lowest smoothed error among those that lower the true error, or else zero."""
    angles = np.arctan(edges)
    widths = np.diff(angles)
    here = errors[np.searchsorted(angles[1:-1], 0)]
    # Neighbouring intervals with one error are one plateau, and its middle is the safest place on it.
    real = np.flatnonzero(widths > 1e-9)
    first = real[np.diff(errors[real], prepend=np.inf) != 0]
    bounds, levels = np.append(angles[first], angles[-1]), errors[first]
    better = np.flatnonzero(levels < here - 1e-9)
    if not len(better):
        return 0.0
    middles = (bounds[better] + bounds[better + 1]) / 2
    cost = levels[better]
    if smoothing:
        area = np.concatenate([[0], np.cumsum(errors * widths)])
        places = np.append(middles, 0)
        low, high = np.maximum(places - smoothing, angles[0]), np.minimum(places + smoothing, angles[-1])
        averages = (np.interp(high, angles, area) - np.interp(low, angles, area)) / (high - low)
        cost = averages[:-1]
        if cost.min() >= averages[-1]:
            return 0.0
    return float(np.tan(middles[np.lexsort((np.abs(middles), cost.round(6)))[0]]))


def _first_lowest(values: Floats, groups: Indices) -> Indices:
    """For each run of equal `groups`, the position of its first lowest value."""
    if not len(values):
        return np.empty(0, np.intp)
    starts = np.flatnonzero(np.concatenate([[True], groups[1:] != groups[:-1]]))
    lowest = np.repeat(np.minimum.reduceat(values, starts), np.diff(starts, append=len(values)))
    positions = np.flatnonzero(values == lowest)
    return positions[np.searchsorted(positions, starts)]


def _unit(vector: Floats) -> Floats:
    return vector / (float(np.linalg.norm(vector)) or 1.0)
