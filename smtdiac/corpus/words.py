"""Lists of words as integer arrays."""

from dataclasses import dataclass

import numpy as np

from smtdiac._arrays import Array, take_rows


@dataclass(frozen=True)
class Words:
    symbols: Array
    labels: Array
    starts: Array

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def lengths(self) -> Array:
        return np.diff(self.starts)

    def take(self, rows: Array) -> "Words":
        indices, starts = take_rows(self.starts, rows)
        return Words(self.symbols[indices], self.labels[indices], starts)

    def is_last(self) -> Array:
        """For each letter."""
        last = np.zeros(len(self.symbols), bool)
        last[self.starts[1:] - 1] = True
        return last

    def group_by(self, values: Array) -> Array:
        """Number the words so that those with equal `values` for all their letters share a number."""
        data, starts = values.astype(np.uint16).tobytes(), (2 * self.starts).tolist()
        numbers: dict[bytes, int] = {}
        keys = map(data.__getitem__, map(slice, starts, starts[1:]))
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)

    def for_core(self) -> dict[str, Array]:
        return {
            "symbols": self.symbols,
            "symbols_starts": self.starts.astype(np.uint32),
            "labels": self.labels,
        }
