"""Builds and reads the key tables of the core (see lattices/src/key_table.hpp)."""

import numpy as np

from smtdiac._arrays import Array

KEY_BITS = 48
_MULTIPLIER = 0x9E3779B97F4B
_LOAD = 0.88
_SIXTEEN, _THIRTY_TWO = np.uint64(16), np.uint64(32)


def build_key_table(keys: Array, values: Array | None = None) -> tuple[Array, Array]:
    """The table of distinct keys and 16-bit values, and the slot that each key got."""
    entries = ((keys.astype(np.uint64) + np.uint64(1)) * np.uint64(_MULTIPLIER)) << _SIXTEEN
    if values is not None:
        entries |= values.astype(np.uint16)
    order = np.argsort(entries)
    entries = entries[order]
    homes = int(len(keys) / _LOAD) + 1
    steps = np.arange(len(keys))
    home = (((entries >> _THIRTY_TWO) * np.uint64(homes)) >> _THIRTY_TWO).view(np.int64)
    places = np.maximum.accumulate(home - steps) + steps

    table = np.zeros(max(homes, int(places.max(initial=0)) + 1) + 2, np.uint64)
    table[places] = entries
    np.maximum.accumulate(table, out=table)
    table[-2:] = [0xFFFFFFFF_00000000 | homes, 0xFFFFFFFF_FFFFFFFF]
    slots = np.empty(len(keys), np.int64)
    slots[order] = places
    return table, slots


def by_slot(table: Array, slots: Array, values: Array, empty: int = 0) -> Array:
    """An array that runs beside the table."""
    spread = np.full((len(table) - 2, *values.shape[1:]), empty, values.dtype)
    spread[slots] = values
    return spread


def read_key_table(table: Array) -> tuple[Array, Array, Array]:
    """The keys, their values and their slots."""
    entries = table[:-2]
    slots = np.flatnonzero(np.diff(entries, prepend=np.uint64(0)))
    inverse = np.uint64(pow(_MULTIPLIER, -1, 1 << KEY_BITS))
    keys = ((entries[slots] >> _SIXTEEN) * inverse - np.uint64(1)) & np.uint64((1 << KEY_BITS) - 1)
    return keys.view(np.int64), entries[slots].astype(np.uint16), slots
