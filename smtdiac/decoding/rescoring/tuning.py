"""From scored lists and their references to tuned weights."""

from collections.abc import Iterable

import numpy as np

from smtdiac.decoding.lbfgs import Floats
from smtdiac.decoding.mert import Lists, optimize
from smtdiac.decoding.moses_nbest import Entry, as_values
from smtdiac.decoding.rescoring.references import check_words_found, count_errors
from smtdiac.decoding.rescoring.weights import Weights
from smtdiac.errors import InputError


def tuned_weights(
    pairs: Iterable[tuple[list[Entry], str]],
    weights: Weights,
    total_name: str,
    measure: str,
    buckwalter: bool,
    seed: int,
) -> Weights:
    """Weights for the total and for every feature that all hypotheses have.

    The other, sparse features are too many to tune on a few lists, and keep their say through the total.
    """
    columns: dict[str, list[Floats]] = {}
    errors: list[int] = []
    offsets, words = [0], 0
    for entries, reference in pairs:
        if not entries:
            continue
        # Only numbers are kept: a thousand hypotheses for each line would not fit in memory as text.
        block = _dense_features(entries, total_name)
        if not errors:
            columns = {name: [] for name in block}
        columns = {name: blocks for name, blocks in columns.items() if name in block}
        for name, blocks in columns.items():
            blocks.append(block[name])
        size, wrong = count_errors(reference, [entry.text for entry in entries], measure, buckwalter)
        words += size
        errors += wrong
        offsets.append(len(errors))
    if not errors:
        raise InputError("there are no hypotheses to tune on")
    check_words_found(words)

    sizes = {name: blocks[0].shape[1] for name, blocks in columns.items()}
    for name, size in sizes.items():
        if len(weights.get(name, [0] * size)) != size or any(part.shape[1] != size for part in columns[name]):
            raise InputError(f"'{name}' must have one value for each of its weights in every hypothesis")
    features = np.hstack([np.concatenate(columns.pop(name)) for name in sizes])
    lists = Lists(features, np.array(errors, float), np.array(offsets))

    # Starting from the better of the two means that tuning never ends worse than the decoder's own ranking.
    starts = (
        np.concatenate([start.get(name, np.zeros(size)) for name, size in sizes.items()])
        for start in (weights, {total_name: [1.0]})
    )
    found = optimize(features, errors, offsets, min(starts, key=lists.error), seed=seed)
    parts = np.split(found, np.cumsum(list(sizes.values()))[:-1])
    return {name: part.tolist() for name, part in zip(sizes, parts, strict=True)}


def _dense_features(entries: list[Entry], total_name: str) -> dict[str, Floats]:
    block = {total_name: np.array([[entry.total] for entry in entries], float)}
    for name in entries[0].features:
        if all(name in entry.features for entry in entries):
            rows = [as_values(entry.features[name]) for entry in entries]
            if len(set(map(len, rows))) > 1:
                raise InputError(f"'{name}' must have the same number of values in every hypothesis")
            block[name] = np.array(rows, float)
    return block
