"""Phrase tables as Moses writes them."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from smtdiac._arrays import Array
from smtdiac.phrases.extraction import Phrases
from smtdiac.phrases.lexicon import Lexicon


def single_words(lexicon: Lexicon) -> Phrases:
    """The lexicon as the phrases of one word. Their targets are ranks, as in a compiled table."""
    counts = lexicon.counts.sum(axis=1, dtype=np.float64)
    totals = np.bincount(lexicon.type_of_form, counts)[lexicon.type_of_form]
    scores = np.repeat(np.log(counts / totals)[:, None], 2, axis=1)
    return Phrases(lexicon.type_of_form[:, None], lexicon.rank_of_form[:, None], counts, totals, scores)


def table_lines(
    groups: Iterable[Phrases],
    sources: Sequence[str],
    targets: Sequence[str],
    first_target: Array,
    has_inverse: bool,
) -> list[str]:
    """A source's choices count from its `first_target`. The lines are sorted, as Moses' tools want them."""
    source_names, target_names = np.array(sources, object), np.array(targets, object)
    return sorted(
        line
        for group in groups
        for line in _lines(
            group,
            source_names[group.sources],
            target_names[first_target[group.sources] + group.targets],
            has_inverse,
        )
    )


def _lines(group: Phrases, sources: Array, targets: Array, has_inverse: bool) -> Iterator[str]:
    # A bare source follows from its target, so the inverse scores are 1, like omitted lexical weights.
    stored = np.exp(np.split(group.scores, 1 + has_inverse, axis=1))
    scores = np.ones((2, len(sources), 2))
    scores[: len(stored), :, : stored.shape[2]] = stored
    scores[0, :, 0] = group.pair_counts / group.source_counts
    counts = np.stack((group.pair_counts / scores[1, :, 0], group.source_counts, group.pair_counts), axis=1)
    alignment = " ".join(f"{place}-{place}" for place in range(sources.shape[1]))
    template = f"%s ||| %s ||| %.6g %.6g %.6g %.6g ||| {alignment} ||| %.0f %.0f %.0f ||| |||\n"
    numbers = np.hstack((scores[1], scores[0], counts))
    for source, target, row in zip(sources.tolist(), targets.tolist(), numbers.tolist(), strict=True):
        yield template % (" ".join(source), " ".join(target), *row)
