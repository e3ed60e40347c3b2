import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES, run

import smtdiac
from smtdiac._nbest import best_combinations
from smtdiac.decoding.moses_nbest import read_nbest
from smtdiac.model.model import Model

LINE = "كتب الدرس على اللوح"


@pytest.fixture(scope="module")
def letters(trained):
    return smtdiac.Diacritizer.load(trained("char"))


@given(st.lists(st.lists(st.integers(-9, 0), min_size=1, max_size=5), max_size=4), st.integers(1, 30))
def test_combinations_equal_brute_force(lists, k):
    lists = [sorted(each, reverse=True) for each in lists]
    scores, starts = np.array([*itertools.chain(*lists)], float), np.cumsum([0, *map(len, lists)])
    found = best_combinations(scores, starts, k)
    assert scores[found].sum(axis=1).tolist() == sorted(map(sum, itertools.product(*lists)), reverse=True)[:k]
    assert len(set(map(tuple, found))) == len(found)
    assert found[0].tolist() == starts[:-1].tolist()


@pytest.mark.parametrize("system", ["word", "char", "both"])
@pytest.mark.parametrize("options", [{}, {"style": "no-endings"}])
def test_entries_are_distinct_ordered_and_start_with_the_output(trained, system, options):
    diacritizer = smtdiac.Diacritizer.load(trained(system))
    text = " كتب  الدرس, الى مكتبتهم (x)"
    entries = diacritizer.nbest(text, 40, **options)
    assert entries[0].text == diacritizer.diacritize(text, **options)
    assert len({entry.text for entry in entries}) == len(entries) > 1
    assert {smtdiac.strip(entry.text) for entry in entries} == {text}
    assert [entry.total for entry in entries] == sorted((entry.total for entry in entries), reverse=True)
    weights = Model.load(trained(system)).profiles["default"].weights[0]
    for _, features, total, _ in entries:
        assert sum(np.dot(weights[name], features[name]) for name in weights) == pytest.approx(
            total, abs=1e-2
        )


def test_a_thousand_entries(letters):
    assert len({entry.text for entry in letters.nbest(f"{LINE} مستطرفاتهم وتباريحها", 1000)}) == 1000


def test_lines_combine_exactly(letters):
    first, second = letters.nbest(LINE, 12), letters.nbest("ذهب الولد", 12)
    totals = {f"{a.text}\n\n{b.text}": a.total + b.total for a in first for b in second}
    entries = letters.nbest(f"{LINE}\n\nذهب الولد", 12)
    assert [entry.total for entry in entries] == pytest.approx(sorted(totals.values())[::-1][:12], abs=1e-3)
    assert all(totals[entry.text] == pytest.approx(entry.total, abs=1e-3) for entry in entries)


def test_a_line_that_is_cut_into_sentences_has_one_list(letters):
    text = f"{LINE}. " * 100
    entries = letters.nbest(text, 5)
    assert len(entries) == 5 and entries[0].text == letters.diacritize(text)


def test_every_line_has_an_id_and_survives_the_file(tiny_model, tmp_path):
    lines = ["", "no Arabic ||| here", f" {LINE} <&'> ", "  "]
    (tmp_path / "in").write_text("\n".join(lines) + "\n")
    assert (
        run("nbest", tmp_path / "in", "-n", 3, "--model", tiny_model, "-o", tmp_path / "out").exit_code == 0
    )
    diacritizer = smtdiac.Diacritizer.load(tiny_model)
    lists = list(read_nbest(tmp_path / "out"))
    assert [each.id for each in lists] == [0, 1, 2, 3]
    assert [each.entries for each in lists] == [diacritizer.nbest(line, 3) for line in lines]


def test_buckwalter_is_escaped(tiny_model, tmp_path):
    run("nbest", "--text", "*hb <lY |l$y'", "--buckwalter", "--model", tiny_model, "-o", tmp_path / "out")
    assert "&lt;ilaY &#124;" in (tmp_path / "out").read_text()
    assert next(read_nbest(tmp_path / "out")).entries[0].text.startswith("*ahaba <ilaY |")


@pytest.mark.parametrize("n", [0, -1, 100_001, 10**30])
def test_the_size_has_limits(letters, n):
    with pytest.raises(smtdiac.InputError, match="100,000"):
        letters.nbest(LINE, n)
    assert run("nbest", "--text", LINE, "-n", n).exit_code == 2


def test_diacritize_applies_a_rescorer(tiny_model):
    diacritizer = smtdiac.Diacritizer.load(tiny_model)
    second = diacritizer.nbest(LINE, 2)[1].text
    rescorer = smtdiac.Rescorer()
    rescorer.add("Second", lambda words: words == second.split(), weight=1000)
    assert diacritizer.diacritize(f"{LINE}\r\n\n{LINE}", rescorer=rescorer) == f"{second}\r\n\n{second}"
    assert diacritizer.diacritize_many([LINE, ""], rescorer=rescorer) == [second, ""]
    assert diacritizer.diacritize(LINE, rescorer=rescorer, list_size=1) == diacritizer.diacritize(LINE)


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_flags_equal_nbest_and_rescore(trained, tmp_path, jobs):
    run("export", "--model", trained("word"), "-o", tmp_path)
    (tmp_path / "weights").write_text("Total= 0.1\nKenLM0= 1 -3\n")
    text = smtdiac.strip((SAMPLES / "dev.txt").read_text())
    model, rescoring = (
        ("--model", trained("char")),
        ("--lm", tmp_path / "words.arpa", "--weights", tmp_path / "weights"),
    )
    lists = run("nbest", *model, "-n", 20, stdin=text).stdout
    direct = run("diacritize", *model, *rescoring, "--list-size", 20, "-j", jobs, stdin=text).stdout
    assert direct == run("rescore", "-", *rescoring, stdin=lists).stdout
    assert direct != run("diacritize", *model, stdin=text).stdout
