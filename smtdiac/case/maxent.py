"""A maximum-entropy classifier over named binary features, with a Gaussian prior."""

from collections.abc import Sequence

import numpy as np

from smtdiac.decoding.lbfgs import Floats, local_minimum


class Maxent:
    def __init__(
        self, examples: Sequence[Sequence[str]], answers: Sequence[int], classes: int, variance: float
    ) -> None:
        self._index: dict[str, int] = {}
        columns = np.array(
            [self._index.setdefault(name, len(self._index)) for each in examples for name in each], np.intp
        )
        rows = np.repeat(np.arange(len(examples)), [len(each) for each in examples]).astype(np.intp)
        truth = np.eye(classes)[:, list(answers)]
        # Frequent features get smaller steps, so that the search converges sooner.
        scale = 1 / np.sqrt(1 / variance + 0.05 * np.bincount(columns, minlength=len(self._index)))

        def cost(point: Floats) -> tuple[float, Floats]:
            weights = point.reshape(classes, -1) * scale
            scores = np.array([np.bincount(rows, each[columns], len(examples)) for each in weights], float)
            logs = _log_softmax(scores)
            slopes = [np.bincount(columns, each[rows], len(scale)) for each in np.exp(logs) - truth]
            value = (weights**2).sum() / (2 * variance) - (logs * truth).sum()
            return float(value), ((np.array(slopes) + weights / variance) * scale).ravel()

        point = np.zeros(classes * len(scale))
        self._weights = (
            (local_minimum(cost, point) if len(point) else point).reshape(classes, len(scale)) * scale
        ).T

    def probabilities(self, features: Sequence[str]) -> list[float]:
        known = [self._index[name] for name in features if name in self._index]
        shares: list[float] = np.exp(_log_softmax(self._weights[known].sum(axis=0))).tolist()
        return shares


def _log_softmax(scores: Floats) -> Floats:
    shifted = scores - scores.max(axis=0)
    logs: Floats = shifted - np.log(np.exp(shifted).sum(axis=0))
    return logs
