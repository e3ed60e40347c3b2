"""The morphological features of Habash and Rambow 2005 and 2007.

An analysis is a mask with one bit for each value that it allows, so it can leave a feature open.
"""

from functools import cache

import numpy as np

from smtdiac._arrays import Array, starts_of

NONE = "-"
_YES_OR_NO = (NONE, "yes")
FEATURES = {
    "pos": ("noun", "adjective", "name", "verb", "pronoun", "preposition", "particle"),
    "conjunction": _YES_OR_NO,
    "particle": _YES_OR_NO,
    "pronoun": _YES_OR_NO,
    "article": _YES_OR_NO,
    "gender": (NONE, "M", "F"),
    "number": (NONE, "S", "D", "P"),
    "person": (NONE, "1", "2", "3"),
    "voice": (NONE, "active", "passive"),
    "aspect": (NONE, "perfect", "imperfect", "imperative"),
    "case": (NONE, "nom", "acc", "gen"),
    "mood": (NONE, "ind", "sub", "jus"),
    "nunation": _YES_OR_NO,
}
STARTS = starts_of(np.array([len(values) for values in FEATURES.values()]))  # of each feature's bits
VALUE_COUNT = int(STARTS[-1])
ANYTHING = (1 << VALUE_COUNT) - 1


@cache
def mask_of(**values: str | bool | None) -> int:
    """Spaces separate the values that a feature may have, and None allows all. Other features get no bit."""
    mask = 0
    for (feature, possible), start in zip(FEATURES.items(), STARTS.tolist(), strict=False):
        value = values.get(feature, "")
        allowed = (
            possible if value is None else [possible[value]] if isinstance(value, bool) else value.split()
        )
        mask |= sum(1 << (start + possible.index(each)) for each in allowed)
    return mask


def bits_of(masks: Array) -> Array:
    """[mask, value]"""
    octets = np.ascontiguousarray(masks, "<u8").view(np.uint8).reshape(-1, 8)
    return np.unpackbits(octets, axis=1, count=VALUE_COUNT, bitorder="little")
