"""Phrase pairs as the core reads them (lattices/src/phrase_table.hpp)."""

import numpy as np

from smtdiac._arrays import Array, Arrays, number, number_distinct, ragged, starts_of, take_rows
from smtdiac._key_table import build_key_table, by_slot, read_key_table
from smtdiac.lm.counts import MAX_ORDER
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


def read_phrases(table: Arrays) -> list[Phrases]:
    """The pairs of a compiled table, from short to long. Their targets are the choices."""
    keys, _, slots = read_key_table(table["trie"])
    parents, tokens = np.divmod(keys, int(table["sources"][0]))
    nodes, starts = table["phrases"][slots].astype(np.int64), table["options_starts"].astype(np.int64)
    costs_size = 2 * int(table["scores"][0])
    phrases = []
    level, sources = np.zeros(1, np.int64), np.zeros((1, 0), np.int64)
    for length in range(1, MAX_ORDER + 1):
        children = np.flatnonzero(np.isin(parents, level))
        if not len(children):
            break
        children = children[np.argsort(nodes[children])]
        sources = np.column_stack((sources[np.searchsorted(level, parents[children])], tokens[children]))
        level, size = nodes[children], length + costs_size + 8
        places, option_starts = take_rows(starts, level)
        fields = np.split(table["options"][places].reshape(-1, size), (length, length + costs_size), axis=1)
        costs, counts = fields[1].copy().view("<u2"), fields[2].copy().view("<u4")
        repeated = np.repeat(sources, np.diff(option_starts) // size, axis=0)
        phrases.append(Phrases(repeated, fields[0], counts[:, 0], counts[:, 1], costs / -COST_STEPS))
    return phrases


def without_lexical_weights(table: Arrays) -> Arrays:
    """The table with only its relative frequencies, which are every other score."""
    phrases = [group._replace(scores=group.scores[:, ::2].copy()) for group in read_phrases(table)]
    return compile_phrases(phrases, np.arange(256), int(table["sources"][0]), int(table["scores"][0]) // 2)
