"""Whether two systems really differ: paired bootstrap resampling of lines (Koehn 2004)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from smtdiac.errors import InputError
from smtdiac.evaluation.measures import RATES, Counts


class Estimate(NamedTuple):
    """A value in percent, and its 95% interval."""

    value: float
    low: float
    high: float


class Comparison(NamedTuple):
    hypothesis: Estimate
    other: Estimate
    difference: Estimate  # negative where the hypothesis is the better
    p_value: float  # two-sided: how often chance alone gives a difference this large


def compare(
    hypothesis: Sequence[Counts], other: Sequence[Counts], samples: int = 1000, seed: int = 0
) -> dict[str, Comparison]:
    """For each rate, how two systems' counts on the same lines compare."""
    if not hypothesis or len(hypothesis) != len(other):
        raise InputError(f"cannot compare {len(hypothesis)} lines with {len(other)}")
    counts = np.array([hypothesis, other], dtype=float)
    lines = len(hypothesis)
    random = np.random.default_rng(seed)
    # Both systems get the same draws, so that how hard the lines are cancels out of the difference.
    draws = (np.bincount(random.integers(lines, size=lines), minlength=lines) for _ in range(samples))
    totals = np.array([counts.sum(axis=1), *(times @ counts for times in draws)])

    comparisons = {}
    for name, fields in RATES.items():
        wrong, counted = (totals[:, :, Counts._fields.index(field)] for field in fields)
        ours, theirs = (100 * wrong / np.maximum(counted, 1)).T
        difference = ours - theirs
        as_large = np.count_nonzero(np.abs(difference[1:] - difference[0]) >= abs(difference[0]))
        p_value = (int(as_large) + 1) / (samples + 1)
        comparisons[name] = Comparison(_estimate(ours), _estimate(theirs), _estimate(difference), p_value)
    return comparisons


def _estimate(observed_then_resampled: NDArray[np.float64]) -> Estimate:
    low, high = np.percentile(observed_then_resampled[1:], [2.5, 97.5])
    return Estimate(float(observed_then_resampled[0]), float(low), float(high))
