"""How sure the decoder is of each word."""

from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array, row_of_each, row_sums, take_rows
from smtdiac.decoding.engine import Alternatives, Engine
from smtdiac.text.segment import Segments

_CERTAINTY = 1e-4  # a lattice that holds no other form does not prove that there is none


class Doubts(NamedTuple):
    alternatives: Alternatives
    unit_starts: Array  # of each alternative
    is_chosen: Array  # for each alternative
    evidence: Array  # [token, 3]: what the calibration weighs


def find_doubts(engine: Engine, segments: Segments, chosen_units: Array, domain: int) -> Doubts:
    alternatives = engine.alternatives(segments, domain)
    tokens = row_of_each(alternatives.starts)
    places, unit_starts = take_rows(segments.token_starts, tokens)
    is_chosen = row_sums(alternatives.units != chosen_units[places], unit_starts) == 0
    posterior = np.clip(
        row_sums(alternatives.probabilities * is_chosen, alternatives.starts), _CERTAINTY, 1 - _CERTAINTY
    )
    seen = np.zeros(len(posterior))
    if engine.lexicon is not None:
        words = {"symbols": segments.symbols, "labels": segments.given}
        seen = engine.lexicon.counts(words | {"symbols_starts": segments.token_starts.astype(np.uint32)})
    evidence = np.stack(
        (np.ones(len(seen)), np.log(posterior / (1 - posterior)), 1 / np.sqrt(1 + seen)), axis=1
    )
    return Doubts(alternatives, unit_starts, is_chosen, evidence)


def confidences(engine: Engine, segments: Segments, doubts: Doubts, domain: int) -> Array:
    """For each token, the probability that its marks are right."""
    calibration = np.array(engine.profile.calibration)
    domains = np.repeat(engine.domains(segments, domain), np.diff(segments.sentence_starts))
    return _sigmoid((doubts.evidence * calibration[np.minimum(domains, len(calibration) - 1)]).sum(axis=1))


def fit_calibration(evidence: Array, right: Array) -> tuple[list[float], float]:
    """Logistic regression by Newton's method, drawn a little to the plain posterior. Also gives its loss."""
    plain = np.array([0.0, 1.0, 0.0])
    weights = np.zeros(3)
    for _ in range(30):
        predicted = _sigmoid(evidence @ weights)
        curvature = (evidence.T * (predicted * (1 - predicted))) @ evidence + np.eye(3)
        weights -= np.linalg.solve(curvature, evidence.T @ (predicted - right) + weights - plain)
    return weights.tolist(), float(np.logaddexp(0, np.where(right, -1, 1) * (evidence @ weights)).sum())


def _sigmoid(log_odds: Array) -> Array:
    probabilities: Array = 0.5 + 0.5 * np.tanh(log_odds / 2)
    return probabilities
