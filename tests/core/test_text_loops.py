"""The core's loops over characters, against the same in regular expressions and lists."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from smtdiac import _core

KINDS = {"1": 1, "x": 2, ".": 3, ",": 4, "a": 5, "b": 6, " ": 250, "\n": 251}
MARKS = np.array([[0, 0], [ord("i"), 0], [ord("~"), ord("u")]], np.uint32)


def expected_lines(text):
    text = re.sub(r"(?<=[1x])[1x.,](?=[1x])", " ", text)
    runs = (re.finditer(r"([ab]{1,3})|([1x.,])(?: *\2)*", line) for line in text.split("\n"))
    return list(filter(None, ([match[1] or match[2] for match in line] for line in runs)))


@given(st.text(st.sampled_from(list(KINDS)), max_size=30))
def test_tokens_are_pieces_of_words_and_runs_of_a_class(text):
    symbols = np.array([KINDS[char] for char in text], np.uint8)
    kept, token_starts, line_starts = _core.find_tokens(symbols, 1, 2, 5, 250, 251, 3)
    tokens = ["".join(text[i] for i in kept[start:end]) for start, end in itertools.pairwise(token_starts)]
    assert [tokens[start:end] for start, end in itertools.pairwise(line_starts)] == expected_lines(text)


@given(st.lists(st.lists(st.integers(0, 4), min_size=1, max_size=5), max_size=5))
def test_a_token_has_the_worst_fault_of_its_pairs(tokens):
    faults = np.random.default_rng(0).permutation(25).reshape(5, 5).astype(np.uint8)
    units, starts = np.array(list(itertools.chain(*tokens)), np.uint16), np.cumsum([0, *map(len, tokens)])
    expected = [max(faults[pair] for pair in itertools.pairwise([0, *token, 0])) for token in tokens]
    assert _core.worst_faults(units, starts, faults).tolist() == expected


def inserted(text, slots, rows):
    codes = np.array(list(map(ord, text)), np.uint32)
    woven = _core.insert_marks(codes, np.array(slots, np.int64), np.array(rows, np.uint16), MARKS)
    return "".join(map(chr, woven))


def test_marks_go_into_their_slots():
    assert inserted("rb\0", [1, -1, 2], [1, 0, 2]) == "rib~u\0"
    assert inserted("b", [1, 1], [2, 2]) == "b~u~u"
    assert inserted("", [], []) == ""


@pytest.mark.parametrize(
    "slots, rows", [([3], [1]), ([-1], [1]), ([2, 1], [1, 1]), ([1], [3]), ([1, 2], [1])]
)
def test_marks_without_a_place_are_refused(slots, rows):
    with pytest.raises(ValueError, match="mark"):
        inserted("rb", slots, rows)
