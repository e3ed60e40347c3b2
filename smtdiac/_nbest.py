"""The best distinct ways to write one text."""

import numbers

import numpy as np

from smtdiac._arrays import Array, rank_in_row, row_of_each, starts_of
from smtdiac._marking import Choices, Passage
from smtdiac.decoding.engine import Engine, Lists
from smtdiac.decoding.moses_nbest import Entry
from smtdiac.decoding.rescoring import Rescorer
from smtdiac.errors import InputError
from smtdiac.text.files import split_lines

MAX_ENTRIES = 100_000
_MOST_LETTERS = 200_000_000  # in all the paths of one list
_GROWTH, _MOST_PATHS_AN_ENTRY = 4, 64
_DECIMALS = 5  # the core's values are single precision


def checked_size(n: int) -> int:
    if isinstance(n, bool) or not isinstance(n, numbers.Integral):
        raise TypeError(f"a list's size must be an int, not {type(n).__name__}")
    if not 1 <= int(n) <= MAX_ENTRIES:
        raise InputError(f"a list's size must be from 1 to {MAX_ENTRIES:,}, not {int(n):,}")
    return int(n)


def rescored(engine: Engine, choices: Choices, rescorer: Rescorer, n: int, text: str) -> str:
    """Each line as the rescorer likes it best."""
    marked: list[str] = []
    for line in split_lines(text):
        body = line.rstrip("\r\n")
        marked += rescorer.rerank(best_entries(Passage(body, engine, choices), n))[0].text, line[len(body) :]
    return "".join(marked)


def best_entries(passage: Passage, n: int) -> list[Entry]:
    """Different paths can be written alike, as when a style leaves marks out, so it may take more than n."""
    letters = len(passage.segments.symbols)
    if n * letters > _MOST_LETTERS:
        raise InputError(
            f"a text of {letters:,} letters is too long for {n:,} entries: split it, or ask for fewer"
        )
    most_paths = min(n * _MOST_PATHS_AN_ENTRY, 2 * MAX_ENTRIES, _MOST_LETTERS // max(letters, 1))
    paths = n
    while True:
        lists = passage.engine.lists(passage.segments, paths, passage.domain)
        choices = best_combinations(lists.scores, lists.starts, paths)
        entries = _distinct(passage, lists, choices, n)
        if len(entries) == n or len(choices) < paths or paths >= most_paths:
            return entries
        paths = min(paths * _GROWTH, most_paths)


def best_combinations(scores: Array, starts: Array, k: int) -> Array:
    """[combination, list]: the k best ways to take one entry from each of the sorted lists, best first."""
    totals, steps = np.zeros(1), []
    for first, end in zip(starts[:-1].tolist(), starts[1:].tolist(), strict=True):
        # The i-th best so far and the j-th of this list are among the k best only if i * j <= k.
        bounds = starts_of(np.minimum(k // np.arange(1, len(totals) + 1), end - first))
        before, entries = row_of_each(bounds), rank_in_row(bounds)
        # Rounding must not lift an entry above the decoder's own choice.
        sums = totals[before] + np.minimum.accumulate(scores[first:end])[entries]
        best = np.argsort(-sums, kind="stable")[:k]
        totals = sums[best]
        steps.append((before[best], first + entries[best]))
    choices, rows = np.zeros((len(totals), len(steps)), np.int64), np.arange(len(totals))
    for column, (before, entries) in reversed(list(enumerate(steps))):
        choices[:, column], rows = entries[rows], before[rows]
    return choices


def _distinct(passage: Passage, lists: Lists, choices: Array, n: int) -> list[Entry]:
    values = sum(
        (lists.values[column] for column in choices.T), np.zeros((len(choices), lists.values.shape[1]))
    )
    totals = np.minimum.accumulate(lists.scores[choices].sum(axis=1)).round(_DECIMALS) + 0.0
    values, starts = values.round(_DECIMALS) + 0.0, lists.unit_starts.tolist()  # adding zero turns -0 into 0
    entries: dict[str, Entry] = {}
    for number, parts in enumerate(choices.tolist()):
        units = [lists.units[:0], *(lists.units[starts[part] : starts[part + 1]] for part in parts)]
        text = passage.written(np.concatenate(units))
        if text not in entries:
            entries[text] = Entry(text, passage.engine.named(values[number].tolist()), float(totals[number]))
            if len(entries) == n:
                break
    return list(entries.values())
