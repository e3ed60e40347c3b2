"""diacritize, strip and batch as a user runs them, with a real model."""

import gzip
import json
import lzma
import os
import pickle
import shutil
import subprocess
import sys
import time

import pytest
import support

import smtdiac
from smtdiac.batch.marking import Marking
from smtdiac.batch.packing import PackedMarking

LINE = "ذهب الولد إلى المدرسة"
TEXT = f"{LINE}\r\n\nPython 3 في البيت\r{LINE}"
PROGRAM = [sys.executable, "-m", "smtdiac"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture(scope="module")
def marked(tiny_model):
    diacritize = smtdiac.Diacritizer.load(tiny_model).diacritize
    assert diacritize(LINE) != LINE
    return diacritize


@pytest.fixture
def run(tiny_model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(verb, *arguments, stdin=None, status=0):
        model = [] if verb == "strip" else ["--model", str(tiny_model)]
        result = support.run(verb, *model, *arguments, stdin=stdin)
        assert result.exit_code == status, result.stderr
        return result.stderr if status or verb == "batch" else result.stdout_bytes.decode()

    return run


def test_text_and_standard_input(run, marked):
    assert run("diacritize", "--text", LINE) == marked(LINE) + "\n"
    assert run("diacritize", stdin=gzip.compress(TEXT.encode("cp1256"))) == marked(TEXT)
    assert run("strip", stdin=("\ufeff" + marked(TEXT)).encode()) == "\ufeff" + TEXT
    assert run("diacritize", stdin=b"") == ""


def test_options_reach_the_model(run, marked):
    given = "ذُهِبَ الولد"
    assert run("diacritize", "--text", given).startswith("ذُهِبَ")
    assert run("diacritize", "--text", given, "--existing", "replace") == marked("ذهب الولد\n")


def test_files_follow_each_other_on_lines_of_their_own(run, marked, tmp_path):
    (tmp_path / "a.txt").write_bytes(LINE.encode("utf-8-sig"))
    assert run("diacritize", "a.txt", "a.txt") == f"\ufeff{marked(LINE)}\n{marked(LINE)}"


def test_the_input_may_be_the_output_and_survives_an_error(run, marked, tmp_path):
    path = tmp_path / "a.jsonl.xz"
    path.write_bytes(lzma.compress(json.dumps({"id": LINE, "text": TEXT}).encode()))
    before = path.read_bytes()
    assert "no record has text" in run("diacritize", path.name, "-o", path.name, "--field", "txt", status=1)
    assert path.read_bytes() == before
    run("diacritize", path.name, "-o", path.name, "--field", "text")
    assert lzma.decompress(path.read_bytes()).decode() == json.dumps({"id": LINE, "text": marked(TEXT)})


def test_a_tag_inside_a_sentence_changes_no_mark(run, marked):
    page = run("diacritize", "--format", "html", stdin="<p>ذهب <b>ال</b>ولد\nإلى المدرسة".encode())
    assert page.replace("<b>", "").replace("</b>", "").replace("\n", " ") == "<p>" + marked(LINE)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["absent.txt"], 1, "absent.txt: No such file"),
        ([LINE], 1, "use --text"),
        (["."], 1, "use smtdiac batch"),
        (["--text", LINE, "-o", "absent/out.txt"], 1, "absent/out.txt: No such file"),
        (["--text", LINE, "--encoding", "klingon"], 1, "unknown encoding"),
        (["--text", LINE, "a.txt"], 2, "either files or --text"),
        (["--field", "a", "--column", "b"], 2, "either --field or --column"),
        (["--format", "html", "--buckwalter"], 2, "does not go with html"),
    ],
)
def test_mistakes_get_a_message(run, arguments, status, message):
    assert message in run("diacritize", *arguments, status=status)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_pipe_is_answered_line_by_line_and_may_be_closed(tiny_model, marked, jobs):
    with subprocess.Popen([*PROGRAM, "diacritize", "--model", tiny_model, "-j", jobs], **PIPES) as process:
        for line in (LINE, "في البيت"):
            process.stdin.write(f"{line}\n".encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == marked(line) + "\n"
        process.stdout.close()
        process.stdin.write(f"{LINE}\n".encode())
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_an_ascii_locale_changes_nothing(tiny_model, marked, tmp_path):
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    arguments = [
        "--model",
        tiny_model,
        "--text",
        f"لا,نص\nلا,{LINE}",
        "--column",
        "نص",
        "-o",
        tmp_path / "ن.csv",
    ]
    subprocess.run([*PROGRAM, "diacritize", *arguments], env=environment, check=True)
    assert (tmp_path / "ن.csv").read_bytes().decode() == f"لا,نص\nلا,{marked(LINE)}\n"


def test_batch_reports_failures_and_redoes_what_an_option_changes(run, marked, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.txt").write_bytes(TEXT.encode())
    (tmp_path / "in" / "b.pdf").write_bytes(b"%PDF-1.4\n")
    batch = ["batch", "in", "-o", "out", "--jobs", "1"]
    report = run(*batch, status=1)
    assert "b.pdf: this is a PDF document" in report and "0 up to date, 1 failed" in report
    assert (tmp_path / "out" / "a.txt").read_bytes().decode() == marked(TEXT)
    (tmp_path / "in" / "b.pdf").unlink()
    assert run(*batch).startswith("0 marked")
    assert run(*batch, "--nfc").startswith("1 marked")


def test_a_lexicon_and_a_model_count_by_their_content(tiny_model, tmp_path):
    def signature(name, word):
        (tmp_path / name).write_bytes(word.encode())
        model = shutil.copy(tiny_model, tmp_path / f"{name}.model")
        return Marking(str(model), {"lexicon": str(tmp_path / name)}).signature()

    assert signature("a", "وَلَد") == signature("b", "وَلَد") != signature("b", "وُلِدَ")


def test_batch_resumes_after_a_kill(run, tiny_model, marked, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.txt").write_bytes(TEXT.encode())
    (tmp_path / "in" / "b.txt").write_bytes(f"{LINE}\n".encode() * 500_000)
    with subprocess.Popen([*PROGRAM, "batch", "in", "-o", "out", "-j1", "--model", tiny_model]) as process:
        while not list(tmp_path.glob("out/.b.txt*")) and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    assert not (tmp_path / "out" / "b.txt").exists()
    (tmp_path / "in" / "b.txt").write_bytes(LINE.encode())
    assert "1 marked (0.0 MB), 1 up to date" in run("batch", "in", "-o", "out", "-j1")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [".smtdiac-batch", "a.txt", "b.txt"]


def test_a_packed_marking_carries_its_model(tiny_model, marked, tmp_path):
    model = shutil.copy(tiny_model, tmp_path / "gone.model")
    sent = pickle.dumps(PackedMarking(Marking(str(model), {})))
    model.unlink()
    assert pickle.loads(sent)([LINE]) == [marked(LINE)]
