"""Lists of words as integer arrays."""

from dataclasses import dataclass

import numpy as np

from smtdiac._arrays import Array, number_distinct, row_hashes, take_rows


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
        return number_distinct(row_hashes(values, self.starts))[1]

    def for_core(self) -> dict[str, Array]:
        return {
            "symbols": self.symbols,
            "symbols_starts": self.starts.astype(np.uint32),
            "labels": self.labels,
        }
