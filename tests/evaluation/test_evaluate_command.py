import json

import pytest
from click.testing import CliRunner

from smtdiac.cli.main import main
from smtdiac.text.buckwalter import from_buckwalter as ar

REFERENCE = ar("kataba Alowaladu darosahu\n$ariba Alowaladu\n")
HYPOTHESIS = ar("kutiba Alowalada darosahu\n$ariba Alowalada\n")


@pytest.fixture
def evaluate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None, **files):
        for name, text in ({"ref": REFERENCE, "hyp": HYPOTHESIS} | files).items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return CliRunner().invoke(main, ["evaluate", *arguments], input=stdin, catch_exceptions=False)

    return run


def test_json_has_the_four_rates(evaluate):
    result = json.loads(evaluate("ref", "-", "--json", stdin=HYPOTHESIS.encode()).stdout)
    rates = [result[name] for name in ("der", "wer", "der_no_ending", "wer_no_ending")]
    assert rates == pytest.approx([400 / 20, 60, 200 / 15, 20])
    assert result["measure"] == "neutral"


def test_text_has_rates_intervals_and_tables(evaluate):
    text = evaluate("ref", "hyp", "--against", "ref", "--errors").stdout
    rows = [line.split() for line in text.splitlines()]
    assert ["with", "endings", "20.00", "60.00"] in rows
    assert ["damma", "fatha", "ending", "2"] in rows
    assert "60.00 [50.00, 66.67]" in text
    assert "seen" not in text


def test_error_report(evaluate):
    result = evaluate("ref", "hyp", "--json", "--train", "train", train=ar("Alowalada, $uriba"))
    report = {
        name: [list(row.values()) for row in rows]
        for name, rows in json.loads(result.stdout)["errors"].items()
    }
    assert [row[1] for row in report["by_place"]] == [2, 1, 0, 0]
    assert [row[:4] for row in report["by_ending"]] == [["damma", 3, 1, 2], ["fatha", 2, 4, 0]]
    assert [row[:3] for row in report["by_vocabulary"]] == [["seen", 3, 2], ["unseen", 2, 1]]
    assert report["confused_labels"][1:] == [["fatha", "damma", "stem", 1], ["fatha", "kasra", "stem", 1]]
    assert report["confused_words"][0] == [2, ar("Alowaladu"), ar("Alowalada")]


def test_unequal_files_name_file_and_line(evaluate):
    result = evaluate("ref", "hyp", hyp=HYPOTHESIS + "كتب\n")
    assert result.exit_code == 1
    assert "hyp, line 3: ref has no such line" in result.stderr
    assert "ref, line 2: old has no such line" in evaluate("ref", "hyp", "--against", "old", old="كتب").stderr


def test_blank_lines_at_the_end_do_not_count(evaluate):
    assert evaluate("ref", "hyp", hyp=HYPOTHESIS + "\n \n").stdout == evaluate("ref", "hyp").stdout != ""


def test_inputs_that_would_give_meaningless_rates(evaluate):
    assert "no Arabic words" in evaluate("ref", "ref", ref="hello\n").stderr
    assert "ref has no marks" in evaluate("ref", "ref", ref="كتب الولد\n").stderr
    assert "line 2" in evaluate("ref", "hyp", hyp=REFERENCE.splitlines()[0] + "\nنام\n").stderr
    assert evaluate("-", "-").exit_code == 2
