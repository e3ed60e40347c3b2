"""Single words, looked up in an engine's lexicon."""

import numpy as np

from smtdiac._arrays import Arrays
from smtdiac.decoding.engine import Engine


class Lookup:
    """A model without a lexicon knows no word."""

    def __init__(self, engine: Engine) -> None:
        self._lexicon, self._arrays = engine.lexicon, engine.lexicon_arrays

    def count(self, symbols: bytes) -> float:
        return 0.0 if self._lexicon is None else float(self._lexicon.counts(_for_core(symbols))[0])

    def forms(self, symbols: bytes) -> list[tuple[bytes, float]]:
        if self._lexicon is None or self._arrays is None:
            return []
        arrays, word = self._arrays, int(self._lexicon.find(_for_core(symbols))[0])
        if word < 0:
            return []
        first, end = arrays["form_starts"][word : word + 2].tolist()
        columns, size = len(arrays["totals"]), len(symbols)
        counts = arrays["count_values"][arrays["counts"][first * columns : end * columns]]
        labels = arrays["labels"][slice(*arrays["labels_starts"][word : word + 2].tolist())].tobytes()
        return [
            (labels[rank * size : (rank + 1) * size], count)
            for rank, count in enumerate(counts.reshape(-1, columns).sum(axis=1).tolist())
        ]


def _for_core(symbols: bytes) -> Arrays:
    letters = np.frombuffer(symbols, np.uint8)
    return {"symbols": letters, "labels": letters, "symbols_starts": np.array([0, len(symbols)], np.uint32)}
