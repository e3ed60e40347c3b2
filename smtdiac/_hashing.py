"""64-bit keys for tuples and rows of integers. Models store them, so they must never change."""

import numpy as np

from smtdiac._arrays import Array, rank_in_row


def combine(*columns: Array | int) -> Array:
    """One key for each row of the columns. Adding a column to keys gives keys again."""
    keys = np.zeros(1, np.uint64)
    for column in columns:
        keys = (keys + np.asarray(column).astype(np.uint64) + np.uint64(1)) * np.uint64(0x9FB21C651E98DF25)
        keys ^= keys >> np.uint64(29)
    return keys


def row_keys(values: Array, starts: Array) -> Array:
    """One key for each row of a ragged array, none of which is empty."""
    keys: Array = np.add.reduceat(combine(rank_in_row(starts), values), starts[:-1])
    return keys


def look_up(table: Array, keys: Array) -> tuple[Array, Array]:
    """Which of the keys a sorted table holds, and where it has those."""
    places = np.searchsorted(table, keys)
    inside = np.flatnonzero(places < len(table))
    found = inside[table[places[inside]] == keys[inside]]
    return found, places[found]
