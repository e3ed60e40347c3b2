"""Trained weights as the bytes that the core computes with (lattices/src/layers.hpp)."""

import numpy as np

from smtdiac._arrays import Array, Arrays, number
from smtdiac._key_table import build_key_table, by_slot

_LARGEST_WEIGHT = 63
_LARGEST_SUM = 327  # of eight weights of one sign whose products the core adds in 16 bits; see kernels.hpp
_SCALE_STEPS = 1 << 20


def layer_arrays(name: str, weights: Array, bias: Array | None = None) -> Arrays:
    """`weights` are [output, input]. Outputs are padded to a multiple of 16."""
    padding = -len(weights) % 16
    weights = np.pad(weights, ((0, padding), (0, 0)))
    scales = np.maximum(np.abs(weights).max(axis=1), 1e-9) / _LARGEST_WEIGHT
    while True:
        rounded = np.rint(weights / scales[:, None]).astype(np.int8)
        eights = rounded.reshape(len(weights), -1, 4, 2, 2)
        sums = np.maximum(eights.clip(min=0).sum(axis=(2, 4)), -eights.clip(max=0).sum(axis=(2, 4)))
        too_large = sums.max(axis=(1, 2)) > _LARGEST_SUM
        if not too_large.any():
            break
        scales[too_large] *= 1.03
    return {
        name: np.ascontiguousarray(rounded.reshape(len(weights) // 16, 16, -1, 4).transpose(0, 2, 1, 3)),
        f"{name}_scales": scales.astype(np.float32),
        f"{name}_bias": np.zeros(len(weights), np.float32) if bias is None else np.pad(bias, (0, padding)),
    }


def embedding_arrays(table: Array, keys: Array) -> Arrays:
    """The last rows of the table belong to `keys`, and those before them to each template's rare features."""
    steps = np.clip(np.ceil(np.abs(table).max(axis=1) * (_SCALE_STEPS / 127)), 1, 0xFFFF).astype(np.uint16)
    rows = np.clip(np.rint(table * (_SCALE_STEPS / steps[:, None].astype(np.float32))), -127, 127).astype(
        np.int8
    )
    rare = len(table) - len(keys)
    features, slots = build_key_table(keys, steps[rare:])
    return {
        "width": number(table.shape[1]),
        "features": features,
        "rare_scales": steps[:rare].copy(),
        "embeddings": np.concatenate((rows[:rare], by_slot(features, slots, rows[rare:]))),
    }
