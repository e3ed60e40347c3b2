import gzip
import math
import pickle
from pathlib import Path

import pytest
from click.testing import CliRunner

from smtdiac.cli.main import main
from smtdiac.decoding.rescoring import Rescorer
from smtdiac.decoding.rescoring.references import edit_distance
from smtdiac.errors import InputError
from smtdiac.text.buckwalter import to_buckwalter
from smtdiac.text.moses import escape

WROTE, BOOKS, BOY, TAUGHT = "كَتَبَ", "كُتُبُ", "الْوَلَدُ", "عَل\u0651\u064eمَ"
ARPA = f"""\\data\\
ngram 1=8
ngram 2=2

\\1-grams:
-3\t<unk>\t0
-99\t<s>\t-0.5
-1\t</s>\t0
-0.5\t{WROTE}\t-0.3
-0.7\t{BOOKS}\t-0.2
-1.5\t{BOY}\t0
-1.1\t{TAUGHT}\t0
-1.2\t&quot;\t0

\\2-grams:
-0.1\t<s> {WROTE}
-0.2\t{WROTE} {BOY}

\\end\\
"""
# The model prefers the second hypothesis in both lists; only in the first is that enough, untuned.
NBEST = f"""0 ||| {BOOKS}  {BOY}&#124; ||| D0= -1 ||| -1
0 ||| {WROTE}  {BOY}&#124; ||| D0= -2 ||| -2 ||| 0-0 1-1
1 ||| {BOOKS} {BOY} ||| D0= -1 ||| -1
1 ||| {WROTE} {BOY} ||| D0= -9 ||| -9
"""
REFERENCE = f"{WROTE}  {BOY}|\n{WROTE} {BOY}\n"


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"lm": ARPA, "list": NBEST, "ref": REFERENCE}.items():
        write(name, text)


def rescore(arguments, stdin=None):
    return CliRunner().invoke(main, ["rescore", *arguments.split()], input=stdin, catch_exceptions=False)


def model_score(text, path="lm", **options):
    rescorer = Rescorer(**options)
    rescorer.add_language_model(path)
    log, unknown = pickle.loads(pickle.dumps(rescorer)).rerank([(text, {}, 0)])[0].features["KenLM0"]
    return pytest.approx(log / math.log(10)), unknown


def test_model_scores_are_those_worked_out_from_the_arpa_file():
    assert model_score(f"{WROTE} {BOY}") == (-0.1 - 0.2 - 1, 0)
    assert model_score(f"{WROTE} {BOY}!") == (-0.1 - 0.2 - 3 - 1, 1)
    assert model_score(f"{WROTE} {BOY}!", tokenize="moses") == (-0.1 - 0.2 - 3 - 1, 1)
    assert model_score(f"{WROTE} {BOY}!", tokenize="spaces") == (-0.1 - 0.3 - 3 - 1, 1)


def test_words_are_found_escaped_or_with_shadda_second():
    assert model_score('عَل\u064e\u0651مَ"\u200f') == (-0.5 - 1.1 - 1.2 - 1, 0)


def test_a_compressed_arpa_file_from_windows_is_read():
    Path("lm.gz").write_bytes(gzip.compress(ARPA.replace("\n", "\r\n").encode("utf-16")))
    assert model_score(f"{WROTE} {BOY}", "lm.gz") == (-1.3, 0)


@pytest.mark.parametrize(("line_end", "encoding"), [(" \n", "utf-8"), ("\n", "cp1256")])
def test_an_arpa_file_that_kenlm_alone_would_refuse_or_misread(line_end, encoding):
    Path("lm").write_bytes(ARPA.replace("\n", line_end).encode(encoding))
    assert model_score(f"{WROTE} {BOY}") == (-1.3, 0)


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("\\data\\", "hello", 1),
        ("2=2", "2 2", 3),
        ("-0.7", "x", 10),
        ("-0.3", "x", 9),
        ("-1.5\t", "1.5\t", 11),
        (f"{WROTE} {BOY}", f"{WROTE} new", 17),
        (f"<s> {WROTE}", "<s>", 16),
        (f"{WROTE} {BOY}", WROTE, 17),
        (ARPA, "", 1),
    ],
    ids=[
        "header",
        "counts",
        "probability",
        "back-off",
        "positive",
        "unlisted word",
        "short",
        "short last",
        "empty",
    ],
)
def test_a_malformed_arpa_file_is_named_with_its_line(old, new, line):
    write("lm", ARPA.replace(old, new))
    result = rescore("list --lm lm")
    assert result.exit_code == 1
    assert f"lm, line {line}: " in result.stderr
    assert ".cc:" not in result.stderr


def test_a_damaged_binary_model_is_named():
    Path("lm").write_bytes(b"mmap lm " + bytes(range(256)))
    assert "lm: KenLM cannot load this binary model" in rescore("list --lm lm").stderr


def test_default_weights_and_the_oracle_report():
    result = rescore("list --lm lm --reference ref")
    assert result.stdout == f"{WROTE}  {BOY}|\n{BOOKS} {BOY}\n"
    assert [line.split()[-1] for line in result.stderr.splitlines()[1:]] == ["50.00%", "25.00%", "0.00%"]


@pytest.mark.parametrize("model", ["--lm lm", "--suffix-array ref --order 3"])
def test_tuned_weights_are_saved_and_reused(model):
    write("list", NBEST + f"2 ||| {BOY} ||| D0= -1 ||| -1\n2 ||| {BOY[:-1]} ||| D0= -20 ||| -20\n")
    write("ref", REFERENCE + f"{BOY}\n")
    expected = Path("ref").read_text(encoding="utf-8")
    assert rescore(f"- {model} --tune ref --save-weights w", Path("list").read_bytes()).stdout == expected
    assert rescore(f"list {model} --weights w -o out").exit_code == 0
    assert Path("out").read_text(encoding="utf-8") == expected
    assert "neither the list nor a scorer" in rescore("list --weights w").stderr


def test_the_reranked_list_keeps_features_and_alignments():
    rescore("list --lm lm --format nbest -o out")
    best = next(Rescorer.read("out"))[0]
    assert (best.text, best.features["D0"], best.extra) == (f"{WROTE}  {BOY}|", [-2], ("0-0 1-1",))
    assert best.total == pytest.approx(-2 + 0.5 * math.log(10) * -4.3)


@pytest.mark.parametrize("option", ["--buckwalter", "--measure edit"])
def test_tuning_on_text_that_is_not_in_arabic_letters(option):
    right, wrong = to_buckwalter("أَكَلَ"), to_buckwalter("أُكِلَ")
    write("list", f"0 ||| {escape(wrong)} ||| tm: 0 ||| 0\n0 ||| {escape(right)} ||| tm: 1 a_b: 1 ||| -1\n")
    write("ref", f"{right}\n")
    assert "no Arabic words" in rescore("list --tune ref").stderr
    assert rescore(f"list --tune ref {option}").stdout == f"{right}\n"


def test_weights_of_a_moses_ini_are_read():
    write("moses.ini", "[feature]\nKENLM name=LM0 path=x\n[weight]\n# tuned\nD0= -1\n[threads]\n4\n")
    assert rescore("list --weights moses.ini").stdout == REFERENCE


@pytest.mark.parametrize(
    ("arguments", "name", "text", "message"),
    [
        ("--tune ref", "ref", f"{BOY}\n", "list, line 3: the list with id 1 has no reference"),
        ("--tune ref", "ref", REFERENCE + BOY, "ref, line 3: list has no list with id 2"),
        ("--reference ref", "list", NBEST.replace("\n1 ", "\n2 "), "list, line 3: found id 2"),
        ("", "list", NBEST.replace("\n1 ", "\n2 "), "list, line 3: the list with id 1 is missing"),
        ("", "list", "", "list: there are no hypotheses"),
        ("", "list", NBEST + "oops", "list, line 5: "),
        ("--weights w", "w", "Total= 1\nKenLM0= a", "w, line 2: "),
        ("--weights w", "w", "Total= 1", "'KenLM0' needs 2 weights"),
        ("--weights w", "w", "KenLM0= 1 0\nD0= 1 2", "list, line 1: 'D0' has 1 values but 2 weights"),
        ("--weights w", "w", "# smtdiac rescoring weights, version 2", "version 2"),
        ("--suffix-array c", "c", "\n", "c: the corpus has no words"),
        ("--save-weights lm", "lm", ARPA, "lm is given twice"),
    ],
    ids=range(12),
)
def test_bad_input_is_named_and_leaves_the_output_alone(arguments, name, text, message):
    write(name, text)
    write("out", "earlier")
    result = rescore(f"list --lm lm -o out {arguments}")
    assert result.exit_code != 0
    assert message in result.stderr
    assert Path("out").read_text() == "earlier"


def test_a_scorer_of_ones_own_is_weighted_and_tuned():
    entries = [(f"{BOOKS}.", {"D0": -1}, -1), (f"{WROTE}.", {"D0": -3}, -3)]
    rescorer = Rescorer()
    rescorer.add("Verbs", lambda words: words.count(WROTE), weight=0.5)
    assert [entry.total for entry in rescorer.rerank(entries)] == [-1, -2.5]
    rescorer.tune([entries], [WROTE])
    assert rescorer.rerank(entries)[0].text == f"{WROTE}."
    assert rescorer.rerank([]) == []
    with pytest.raises(InputError, match="2 lists but 1 references"):
        rescorer.tune([entries, entries], [WROTE])


@pytest.mark.parametrize("value", [None, math.nan, "high", []])
def test_a_scorer_must_give_numbers(value):
    rescorer = Rescorer()
    rescorer.add("Mine", lambda words: value)
    with pytest.raises(InputError, match="'Mine'"):
        rescorer.rerank([("a", {}, 0)])


def test_edit_distance():
    pairs = [("kitten", "sitting"), ("", "ab"), ("ab", ""), ("abc", "abc")]
    assert [edit_distance(*pair) for pair in pairs] == [3, 2, 2, 0]
