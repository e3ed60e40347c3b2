"""Segmentation, weaving and Buckwalter, each on its own."""

import functools
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from smtdiac._marking import Choices, Passage
from smtdiac.model.model import Model
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter
from smtdiac.text.segment import MAX_SENTENCE_TOKENS, MAX_WORD_LETTERS, segment
from smtdiac.text.weave import strip


def read(text):
    """The sentences as a model sees them, in Buckwalter."""
    found = segment(text, ARABIC)
    units = [ARABIC.unit_texts[unit] for unit in ARABIC.units(found.symbols, found.given)]
    tokens = ["".join(units[start:end]) for start, end in itertools.pairwise(found.token_starts)]
    return [to_buckwalter(" ".join(tokens[a:b])) for a, b in itertools.pairwise(found.sentence_starts)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        (" \n\u064e\n", []),
        ("كتب، ثم 3.5 Linux 2...\r\n\nلا؟", ["ktb ، vm 0 x 0 .", "lA ؟"]),
        ("كـــت\u200dب\u200f", ["ktb"]),
        ("\ufedb\ufe98\ufe90 \ufef7 \ufdf2", ["ktb l> Allh"]),
        ("کیف ٱبن", ["kyf Abn"]),
        ("ا\u0654 ا\u0655 ا\u0653 و\u0654 ي\u064e\u0654", ["> < | & }a"]),
        (from_buckwalter("rabu~ rab~u b_a bau"), ["rab~u rab~u ba b"]),
        (from_buckwalter("bAbAF jdAF~ lAa"), ["bAbFA jd~FA laA"]),
        ("ب\u06e1 ب\ufe77", ["bo ba"]),
        ("زر http://a.b/كتب <b id=كتب>ثم</b> ولد@a.b", ["zr x vm x"]),
    ],
)
def test_what_a_model_sees(text, expected):
    assert read(text) == expected


def test_spans_cover_a_word_with_its_marks():
    text = f"x {from_buckwalter('kataba')}، ب"
    starts, ends = segment(text, ARABIC).token_spans()
    assert [text[a:b] for a, b in zip(starts, ends, strict=True)] == [
        "x",
        from_buckwalter("kataba"),
        "،",
        "ب",
    ]


def test_long_words_and_lines_are_cut():
    assert read("ب" * (MAX_WORD_LETTERS + 2)) == ["b" * MAX_WORD_LETTERS + " bb"]
    pieces = read(("ب " * 9 + "ب. ") * 100)
    assert all(piece.endswith(".") and piece.count(" ") < MAX_SENTENCE_TOKENS for piece in pieces)
    assert sum(piece.count("b") for piece in pieces) == 1000


def weave(text, labels_for):
    """The text as written, had the decoder chosen these labels."""
    passage = Passage(text, bundled_engine(), Choices())
    symbols = passage.segments.symbols
    return passage.written(ARABIC.units(symbols, np.array(labels_for(symbols), np.uint8)))


@functools.cache
def bundled_engine():
    model = Model.load()
    return model.engine(model.profiles["fast"])


def woven(text, labels):
    numbers = [ARABIC.labels.index(from_buckwalter(label)) for label in labels]
    return to_buckwalter(weave(from_buckwalter(text), lambda _: numbers))


def test_weaving_adds_only_what_is_missing():
    assert woven("r_b 1", ["a", "~u", "a"]) == "ra_b~u 1"
    assert woven("rb~", ["", "~u"]) == "rb~u"
    assert woven("rubu b", ["a", "~u", "i"]) == "rubu~ bi"
    assert woven("h`*A", ["a", "a", ""]) == "ha`*aA"


@given(st.text(st.sampled_from("بلاﻻـ\u064e\u0651\u0654 x\n") | st.characters()), st.randoms())
def test_no_labels_can_make_weaving_lose_a_character(text, random):
    marked = weave(
        text,
        lambda symbols: [random.randrange(len(ARABIC.labels)) for _ in symbols],
    )
    assert strip(marked, ARABIC) == strip(text, ARABIC)
    remaining = iter(marked)
    assert all(char in remaining for char in text)


@given(st.text(st.characters() | st.sampled_from("\0\uffff\ud800\u064b\u0652\u0653\u0670")))
def test_strip_removes_the_eight_marks_and_nothing_else(text):
    assert strip(text, ARABIC) == "".join(char for char in text if not "\u064b" <= char <= "\u0652")


def test_buckwalter_is_the_published_table():
    first = "".join(map(chr, range(0x621, 0x63B)))
    second = "".join(map(chr, range(0x640, 0x653))) + "\u0670\u0671"
    assert to_buckwalter(first) == "'|>&<}AbptvjHxd*rzs$SDTZEg"
    assert to_buckwalter(second) == "_fqklmnhwYyFNKaui~o`{"
    assert from_buckwalter(to_buckwalter(first + second + " 12،\n")) == first + second + " 12،\n"
