"""Training a CRF with crfsuite, and taking its weights out of crfsuite's file."""

import ctypes
import itertools
import logging
import os
import struct
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from smtdiac._arrays import Array, Arrays, ragged, run_starts, starts_of
from smtdiac._extras import require
from smtdiac._progress import progress
from smtdiac.tagging.crf import Attribute

_UNSEEN_LABEL = -1e4
_PARAMETERS: dict[str, dict[str, float]] = {
    "l2sgd": {
        "c2": 0.3,
        "calibration.samples": 100,
        "calibration.candidates": 4,
        "calibration.max_trials": 8,
    },
    "lbfgs": {"c2": 0.3},
    "ap": {},
}
_HEADER = struct.Struct("<4sI4s9I")
_FEATURE = np.dtype([("is_transition", "<u4"), ("source", "<u4"), ("label", "<u4"), ("weight", "<f8")])
_log = logging.getLogger(__name__)


class Method(NamedTuple):
    algorithm: str
    passes: int
    least_count: int = 1  # of an attribute


def train_crf(
    attributes: Iterable[Attribute], labels: Array, label_count: int, sequences: Array, method: Method
) -> Arrays:
    """`sequences` are [sequence, first item and end]. Items outside them teach nothing."""
    trainer = _trainer(method)
    numbers, keys = _numbered(attributes, len(labels), method.least_count)
    names = np.array([b"%x" % number for number in range(len(keys))], object)
    for first, end in progress(sequences.tolist(), "collecting features", " sequences"):
        present = numbers[first:end] >= 0
        flat, starts = names[numbers[first:end][present]].tolist(), starts_of(present.sum(axis=1)).tolist()
        items = [flat[start:stop] for start, stop in itertools.pairwise(starts)]
        trainer.append(items, [b"%x" % label for label in labels[first:end].tolist()])
    del numbers, names
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "crfsuite.model")
        if os.name == "posix":
            ctypes.CDLL(None).srand(1)  # crfsuite shuffles with C's generator, which the whole process shares
        trainer.train(str(path))
        return _arrays(path.read_bytes(), keys, label_count)


def _trainer(method: Method) -> Any:
    def message(trainer: Any, line: str) -> None:
        if line.startswith("*****"):
            _log.info("CRF: pass %s of at most %d", line.strip("* \n").rpartition("#")[2], method.passes)

    # crfsuite reports to a method of its trainer, which by default prints to standard output.
    kind = type("Trainer", (require("pycrfsuite", "crf").BaseTrainer,), {"message": message})
    return kind(method.algorithm, {"max_iterations": method.passes, **_PARAMETERS[method.algorithm]})


def _numbered(attributes: Iterable[Attribute], item_count: int, least_count: int) -> tuple[Array, Array]:
    """[item, template]: the number of each attribute that is frequent enough, or -1. Also their keys."""
    columns: list[Array] = []
    kept_keys: list[Array] = []
    for items, keys in attributes:
        distinct, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
        kept = counts >= least_count
        column = np.full(item_count, -1, np.int32)
        column[items] = np.where(kept, sum(each.size for each in kept_keys) + np.cumsum(kept) - 1, -1)[which]
        columns.append(column)
        kept_keys.append(distinct[kept])
    return np.stack(columns, axis=1), np.concatenate(kept_keys)


def _arrays(data: bytes, keys: Array, label_count: int) -> Arrays:
    """crfsuite's own dump is text with six decimals, and takes longer to parse than the training takes."""
    *_, features_at, labels_at, attributes_at, _, _ = _HEADER.unpack_from(data)
    (feature_count,) = struct.unpack_from("<I", data, features_at + 8)
    features = np.frombuffer(data, _FEATURE, feature_count, features_at + 12)
    labels, attributes = _names(data, labels_at), _names(data, attributes_at)

    priors = np.full(label_count, _UNSEEN_LABEL, np.float32)
    priors[labels] = 0
    transitions = np.zeros((label_count, label_count), np.float32)
    steps, states = features[features["is_transition"] == 1], features[features["is_transition"] == 0]
    transitions[labels[steps["source"]], labels[steps["label"]]] = steps["weight"]
    owners = keys[attributes[states["source"]]]
    order = np.argsort(owners, kind="stable")
    starts = run_starts(owners[order])
    return {
        "keys": owners[order][starts[:-1]],
        **ragged("labels", labels[states["label"][order]].astype(np.uint8), starts),
        "weights": states["weight"][order].astype(np.float32),
        "priors": priors,
        "transitions": transitions.ravel(),
    }


def _names(data: bytes, table_at: int) -> Array:
    """Our numbers, in the order of crfsuite's. A record is an id, a size and the name."""
    count, index_at = struct.unpack_from("<II", data, table_at + 16)
    starts = (table_at + 8 + np.frombuffer(data, "<u4", count, table_at + index_at)).tolist()
    return np.array([int(data[start : data.index(0, start)], 16) for start in starts], np.int64)
