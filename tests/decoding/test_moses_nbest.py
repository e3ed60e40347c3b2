import pytest
from hypothesis import given
from hypothesis import strategies as st

from smtdiac.decoding.moses_nbest import Entry, format_entry, parse_entry, parse_features, read_nbest
from smtdiac.errors import InputError

NUMBERS = st.floats(allow_nan=False, allow_infinity=False)


@given(st.text() | st.text("|>&<' \n"), st.lists(NUMBERS, min_size=1, max_size=3), NUMBERS)
def test_an_entry_survives_a_round_trip(text, values, total):
    entry = Entry(text, {"TM0": values, "sparse_a=b": [1.0]}, total, ("0-0 1-1",))
    assert parse_entry(format_entry(7, entry)) == (7, entry)


def test_a_line_is_written_as_moses_writes_it():
    entry = Entry(">ax", {"LM0": -2, "TM0": (-0.5, 1e-9)}, -1.25)
    assert format_entry(3, entry) == "3 ||| &gt;ax ||| LM0= -2 TM0= -0.5 1e-09 ||| -1.25"


@pytest.mark.parametrize(
    ("field", "features"),
    [
        ("d: 0 lm: -3 lm: -4 tm: -1 -2", {"d": [0], "lm": [-3, -4], "tm": [-1, -2]}),
        ("LM0= -3 pp_a~b= 1 Glue=2", {"LM0": [-3], "pp_a~b": [1], "Glue": [2]}),
        ("-1 -2", {"Unnamed": [-1, -2]}),
        ("", {}),
    ],
)
def test_feature_styles(field, features):
    assert parse_features(field) == features


def test_lines_are_grouped_into_lists(tmp_path):
    path = tmp_path / "list"
    path.write_text("4 ||| a b  ||| F= 1 ||| 1 ||| 0=0 ||| 0-0\n4|||c|||F= 2|||0\n\n6 |||  ||| F= 3 ||| 0\n")
    lists = list(read_nbest(path))
    assert [(n.id, n.line, [entry.text for entry in n.entries]) for n in lists] == [
        (4, 1, ["a b", "c"]),
        (6, 4, [""]),
    ]
    assert lists[0].entries[0].extra == ("0=0", "0-0")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 ||| a ||| F= 1", "3 of the 4 fields"),
        ("-1 ||| a ||| F= 1 ||| 0", "whole number"),
        ("0 ||| a ||| F= 1 ||| 0", "in order"),
        ("1 ||| a ||| F= x ||| 0", "'x'"),
        ("1 ||| a ||| F= 1 ||| nan", "finite"),
        ("1 ||| a ||| G= F= 1 ||| 0", "'G' has no value"),
        ("1 ||| a ||| F= 1 2 ||| 0", "2 values here"),
    ],
)
def test_a_malformed_line_is_named(tmp_path, line, cause):
    path = tmp_path / "bad.nbest"
    path.write_text(f"1 ||| a ||| F= 1 ||| 0\n{line}\n")
    with pytest.raises(InputError, match=rf"bad\.nbest, line 2: .*{cause}"):
        list(read_nbest(path))
