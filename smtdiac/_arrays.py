"""Array types, and operations on ragged arrays: flat values with the start of each row and the end."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Arrays = dict[str, Array]  # a part of a model, as it is stored and as the core reads it


def starts_of(lengths: Array) -> Array:
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def row_of_each(starts: Array) -> Array:
    """For each value, the row that holds it."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def take_rows(starts: Array, rows: Array) -> tuple[Array, Array]:
    """The indices of the values of `rows`, in that order, and the starts of the new rows."""
    first = starts[rows].astype(np.int64)
    lengths = starts[rows + 1] - first
    new_starts = starts_of(lengths)
    indices = np.repeat(first - new_starts[:-1], lengths)
    indices += np.arange(len(indices))
    return indices, new_starts


def row_sums(values: Array, starts: Array) -> Array:
    """Unlike `np.add.reduceat`, this gives zero for an empty row."""
    totals = np.zeros(len(values) + 1, np.float64 if values.dtype.kind == "f" else np.int64)
    np.cumsum(values, out=totals[1:], dtype=totals.dtype)
    return np.diff(totals[starts])


def run_starts(ordered: Array) -> Array:
    """The starts of the runs of equal values, and the end."""
    changes = np.ones(len(ordered) + 1, bool)
    np.not_equal(ordered[1:], ordered[:-1], out=changes[1:-1])
    return np.flatnonzero(changes)


def rank_in_row(starts: Array) -> Array:
    """For each value, how many precede it in its row."""
    ranks: Array = np.arange(starts[-1]) - np.repeat(starts[:-1], np.diff(starts))
    return ranks


def row_hashes(values: Array, starts: Array) -> Array:
    """64 bits for each row of small integers. Rows must not be empty."""
    if len(starts) < 2:
        return np.zeros(0, np.uint64)
    places = rank_in_row(starts)
    factors = np.random.default_rng(0).integers(1 << 64, size=int(places.max()) + 1, dtype=np.uint64)
    hashes: Array = np.add.reduceat((values.astype(np.uint64) + np.uint64(1)) * factors[places], starts[:-1])
    return hashes


def number_distinct(keys: Array) -> tuple[Array, Array, Array]:
    """Number non-negative integer keys in sorted order.

    Returns the distinct keys, each key's number, and a place where each distinct key occurs.
    """
    index_bits = len(keys).bit_length()
    if len(keys) and int(keys.max()).bit_length() + index_bits <= 64:
        # Sorting keys with their index in the low bits is several times faster than argsort.
        ordered = keys.astype(np.uint64) << np.uint64(index_bits)
        ordered |= np.arange(len(keys), dtype=np.uint32)
        ordered.sort()
        order = (ordered & np.uint64((1 << index_bits) - 1)).view(np.int64)
        ordered >>= np.uint64(index_bits)
    else:
        order = np.argsort(keys)
        ordered = keys[order]
    starts = run_starts(ordered)
    numbers = np.empty(len(keys), np.int32)
    numbers[order] = row_of_each(starts)
    return ordered[starts[:-1]].astype(keys.dtype), numbers, order[starts[:-1]]


def ragged(name: str, values: Array, starts: Array) -> Arrays:
    """Rows as the core reads them."""
    return {name: values, f"{name}_starts": starts.astype(np.uint32)}


def number(value: int) -> Array:
    """A single number as the core reads it."""
    return np.array([value], np.uint32)


def view_of(symbols: Array) -> Array:
    """A map of symbols, padded so that the core can look up any byte."""
    return np.pad(symbols.astype(np.uint8), (0, 256 - len(symbols)))


def threshold_for(values: Array, limit: int | None) -> float:
    """A number that at most `limit` of the values exceed."""
    if limit is None or len(values) <= limit:
        return -np.inf
    return float(np.partition(values, -limit - 1)[-limit - 1])
