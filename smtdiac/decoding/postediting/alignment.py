"""Laying another system's marks beside the source's letters, although it has damaged the text."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from smtdiac._arrays import Array
from smtdiac.errors import InputError
from smtdiac.text.script import FIRST_LETTER, Script
from smtdiac.text.segment import Segments, segment

MISSING = 255  # the label of a letter that the other system lost
_LEAST_FOUND = 0.5  # of the letters. Below it, the output is of another text
_REACH = 2000  # how many letters may be lost or added in one place
_ANCHOR_IN_LINE, _ANCHOR_IN_TEXT = 4, 12  # letters that must agree for the two to be in step again


@dataclass(kw_only=True)
class Guided(Segments):
    """A source text, and the label that the rule-based system gave each of its symbols."""

    rule_labels: Array


def guided(source: Segments, rule_output: str, script: Script) -> Guided:
    """Only letters count, not spaces or punctuation. It goes line by line if both have as many lines."""
    rule = segment(rule_output, script)
    ours, theirs = (np.flatnonzero(each.symbols >= FIRST_LETTER) for each in (source, rule))
    our_lines, their_lines, anchor = _line_starts(source, ours), _line_starts(rule, theirs), _ANCHOR_IN_LINE
    if len(our_lines) != len(their_lines):
        our_lines, their_lines, anchor = [0, len(ours)], [0, len(theirs)], _ANCHOR_IN_TEXT
    first = script.casual_symbols[source.symbols[ours]].tobytes()
    second = script.casual_symbols[rule.symbols[theirs]].tobytes()

    labels = np.zeros(len(source.symbols), np.uint8)
    labels[ours] = MISSING
    for (start, end), (other, other_end) in zip(
        *map(itertools.pairwise, (our_lines, their_lines)), strict=True
    ):
        for here, there, size in _matches(first[start:end], second[other:other_end], anchor):
            labels[ours[start + here :][:size]] = rule.given[theirs[other + there :][:size]]
    return Guided(**{**vars(source), "rule_labels": labels})


def check_in_step(text: Guided, name: str, first_line: int = 1) -> None:
    letters, lost = int((text.symbols >= FIRST_LETTER).sum()), np.flatnonzero(text.rule_labels == MISSING)
    if len(lost) > (1 - _LEAST_FOUND) * letters:
        line = int((text.codes[: text.offsets[lost[0]]] == ord("\n")).sum()) + first_line
        raise InputError(
            f"{name}, line {line}: from here on, this is not the source's text with marks: "
            f"it lacks {len(lost):,} of the {letters:,} letters"
        )


def _line_starts(text: Segments, letters: Array) -> list[int]:
    ends = np.searchsorted(text.offsets[letters], np.flatnonzero(text.codes == ord("\n")))
    return [0, *ends.tolist(), len(letters)]


def _matches(first: bytes, second: bytes, anchor: int) -> Iterator[tuple[int, int, int]]:
    """Runs of equal letters: where each starts in either text, and its length. The time is linear."""
    if first == second:
        yield 0, 0, len(first)
        return
    here, there, ends = 0, 0, (len(first), len(second))
    first, second = first + bytes(anchor), second + bytes(anchor)  # so that the last letters are anchors too
    while here < ends[0] and there < ends[1]:
        size, most = 0, min(ends[0] - here, ends[1] - there)
        while size < most and first[here + size] == second[there + size]:
            size += 1
        yield here, there, size
        here, there = _next_in_step(first, second, here + size, there + size, anchor)


def _next_in_step(first: bytes, second: bytes, here: int, there: int, anchor: int) -> tuple[int, int]:
    """The places that skip the fewest letters in all."""
    fewest, best = 2 * _REACH, (here + _REACH, there)
    for skipped in range(min(_REACH, len(first) - anchor - here + 1)):
        if skipped >= fewest:
            break
        found = second.find(first[here + skipped : here + skipped + anchor], there, there + _REACH)
        if found >= 0 and skipped + found - there < fewest:
            fewest, best = skipped + found - there, (here + skipped, found)
    return best
