import csv
import json

import pytest
from case.trees import SENTENCES, conllu, written
from support import run

ALL = conllu(*SENTENCES.values())
UNTIDY = (
    "\ufeff#text  = نام ببيته \r\n"
    "1\tنَامَ\tنام\tVERB\tVP\tAspect=Perf\t0\troot\t0:root\t_\r\n"
    "1.1\tهو\t_\tPRON\t_\t_\t_\t_\t1:nsubj\t_\r\n"
    "2-4\tببيته\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\r\n"
    "2\tب\t_\tADP\t_\t_\t3\tcase\t_\t_\r\n"
    "3\tبيت\t_\tNOUN\t_\tNumber=Sing|Case={}\t1\tobl\t_\tGloss=a=b|x\r\n"
    "4\tه\t_\tPRON\t_\tAbbr=No|{}Person=3\t3\tnmod\t_\t_\r\n\r\n\r\n# the end"
)


@pytest.mark.parametrize(("existing", "case"), [("replace", "Gen"), ("keep", "Nom")])
@pytest.mark.parametrize("piped", [False, True])
def test_only_case_changes(tmp_path, existing, case, piped):
    path = written(tmp_path, UNTIDY.format("Nom", ""))
    result = run("case", "-" if piped else path, "--existing", existing, "-o", path, stdin=path.read_bytes())
    assert path.read_bytes() == UNTIDY.format(case, "Case=Gen|").encode()
    assert "0 of 1 annotated cases agree" in result.stderr


@pytest.mark.parametrize("learns", [False, True])
def test_a_treebank_without_case_gets_it(tmp_path, learns):
    bare = ALL.replace("Case=Nom", "_").replace("Case=Acc", "_").replace("Case=Gen", "_")
    flags = ["--train", written(tmp_path, ALL * 3, "gold.conllu")] if learns else []
    assert run("case", written(tmp_path, bare), *flags).stdout == ALL


@pytest.mark.parametrize("method", ["rules", "maxent"])
def test_a_planted_mistake_is_the_one_doubt(tmp_path, method):
    text = conllu(SENTENCES["verbal"].replace("obl Gen", "obl Acc")) + ALL * 3
    result = run("case", written(tmp_path, text), "--method", method, "--doubts")
    (doubt,) = csv.DictReader(result.stdout.splitlines(), delimiter="\t")
    wanted = {"line": "7", "word": "6", "form": "البيت", "annotated": "Acc", "predicted": "Gen", "rule": "3"}
    assert wanted.items() <= doubt.items()
    assert doubt["context"] == "الطالب كتاب المعلم في [البيت] الكبير"


def test_the_doubts_hold_no_formula(tmp_path):
    text = conllu("=A1 NOUN 0 root Gen; البيت NOUN 1 nmod Gen").replace("s1", "@x")
    row = run("case", written(tmp_path, text), "--doubts").stdout.splitlines()[1].split("\t")
    assert (row[1], row[3]) == ("'@x", "'=A1")


def test_json_counts_the_annotated_words(tmp_path):
    path = written(tmp_path, conllu(SENTENCES["tamyiz"], SENTENCES["nominal"]))
    basic = json.loads(run("case", path, "--json", "--representation", "basic").stdout)
    assert (basic["accuracy"], basic["annotated"], basic["confusion"]["Acc"]["Nom"]) == (60, 5, 2)
    assert json.loads(run("case", path, "--json").stdout)["accuracy"] == 100


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("نص عادي\n", [], "standard input, line 1: a CoNLL-U word has 10 columns"),
        ("", [], "no sentences"),
        (conllu("بيت NOUN _ _"), [], "line 2: this word lacks"),
        (conllu("house NOUN 0 root"), [], "Arabic letters"),
        (conllu("بيت NOUN 0 root"), ["--doubts"], "nothing to compare"),
        (conllu("بيت NOUN 0 root Nom"), ["--method", "maxent"], "Give --train"),
        (ALL, ["--method", "rules", "--folds", "3"], "the rules learn nothing"),
        (ALL, ["--train", "-"], "only one of the files"),
        (ALL, ["--train", "missing.conllu"], "missing.conllu: No such file"),
    ],
    ids=range(9),
)
def test_bad_input_is_named_and_nothing_is_lost(tmp_path, text, flags, message):
    output = written(tmp_path, "precious")
    result = run("case", "-", *flags, "-o", output, stdin=text)
    assert result.exit_code and message in result.stderr
    assert output.read_text() == "precious"


def test_a_report_does_not_overwrite_its_treebank(tmp_path):
    path = written(tmp_path, ALL)
    assert "would overwrite" in run("case", path, "--doubts", "-o", path).stderr
    assert path.read_bytes() == ALL.encode()
