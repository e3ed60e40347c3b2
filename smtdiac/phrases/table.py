"""Phrase pairs as the core reads them (lattices/src/phrase_table.hpp)."""

import numpy as np

from smtdiac._arrays import Array, Arrays, number, number_distinct, ragged, starts_of
from smtdiac._key_table import build_key_table, by_slot
from smtdiac.phrases.extraction import Phrases

BYTES_PER_PAIR = 33  # about
COST_STEPS = 2048  # to a natural log


def compile_phrases(
    phrases: list[Phrases], choice_of: Array, source_count: int, score_count: int = 2
) -> Arrays:
    """`choice_of` a target token is the byte that tells it from the others with its source.

    `phrases` go from short to long, and within a source from most to least frequent.
    """
    keys = [np.zeros(0, np.int64)]
    nodes = [np.zeros(len(group.sources), np.int64) for group in phrases]
    node_count = 1
    for depth in range(max((group.sources.shape[1] for group in phrases), default=0)):
        deep = [index for index, group in enumerate(phrases) if group.sources.shape[1] > depth]
        steps = [nodes[index] * source_count + phrases[index].sources[:, depth] for index in deep]
        distinct, numbers, _ = number_distinct(np.concatenate(steps))
        for index, part in zip(
            deep, np.split(numbers, np.cumsum([len(step) for step in steps])[:-1]), strict=True
        ):
            nodes[index] = node_count + part.astype(np.int64)
        keys.append(distinct)
        node_count += len(distinct)

    records, sizes = [np.zeros(0, np.uint8)], np.zeros(node_count, np.int64)
    for group, owners in zip(phrases, nodes, strict=True):
        costs = np.clip(np.rint(-group.scores * COST_STEPS), 0, 0xFFFF).astype("<u2")
        counts = np.stack((group.pair_counts, group.source_counts), axis=1).astype("<u4")
        fields = np.hstack(
            (choice_of[group.targets].astype(np.uint8), costs.view(np.uint8), counts.view(np.uint8))
        )
        records.append(fields[np.argsort(owners, kind="stable")].ravel())
        sizes += fields.shape[1] * np.bincount(owners, minlength=node_count)

    table, slots = build_key_table(np.concatenate(keys))
    return {
        "sources": number(source_count),
        "scores": number(score_count),
        "trie": table,
        "phrases": by_slot(table, slots, np.arange(1, node_count, dtype=np.uint32)),
        **ragged("options", np.concatenate(records), starts_of(sizes)),
    }
