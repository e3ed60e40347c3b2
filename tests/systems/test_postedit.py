import shlex
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SAMPLES, run

import smtdiac
from smtdiac.decoding.postediting.alignment import MISSING, guided
from smtdiac.model.model import Model
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import segment

ACTIVE, PASSIVE = "كَتَبَ الدَّرْسَ", "كُتِبَ الدَّرْسُ"
SOURCE = "«كتب الدرس»،  x\r\n\r\nكتب الدرس"


def by_rule(text):
    """A system that confuses fatha and damma without fail, and damages the text."""
    return " " + text.translate(str.maketrans("\u064e\u064f.", "\u064f\u064e\x01"))


@pytest.fixture(scope="module")
def editor(trained, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    for name in ("train.txt", "dev.txt"):
        (folder / name).write_text(by_rule((SAMPLES / name).read_text()))
    return trained("postedit", "--rule-output", folder / "train.txt")


def python(code):
    return shlex.join([sys.executable, "-X", "utf8", "-c", code])


def test_it_corrects_systematic_errors(editor):
    diacritizer = smtdiac.Diacritizer.load(editor)
    assert [diacritizer.postedit(by_rule(text)).strip() for text in (ACTIVE, PASSIVE)] == [ACTIVE, PASSIVE]
    assert diacritizer.postedit("kutubu Ald~urosu", buckwalter=True) == "kataba Ald~arosa"


def test_it_learns_from_the_letters_of_unseen_words(editor):
    diacritizer = smtdiac.Diacritizer.load(editor)
    words = ["بَلَدَ", "رُسُلُ", "عَدَلَ", "سُبُلُ", "حَمَلَ", "نُذُرُ"]
    edited = sum(diacritizer.postedit(by_rule(word)).strip() == word for word in words)
    assert edited > sum(diacritizer.diacritize(smtdiac.strip(word)) == word for word in words)


def test_it_backs_off_to_the_bare_word(editor, tiny_model):
    text = "ذهب الولد إلى المكتبات"
    expected = smtdiac.Diacritizer.load(tiny_model).diacritize(text)
    diacritizer = smtdiac.Diacritizer.load(editor)
    assert diacritizer.postedit("", text) == diacritizer.diacritize(text) == expected


def test_the_output_has_the_sources_characters(editor, tmp_path):
    (tmp_path / "source").write_bytes(SOURCE.encode())
    rules = f"{by_rule(PASSIVE).replace(' ', '')}\x01\n\n{by_rule(ACTIVE)}\n"
    result = run("postedit", "--model", editor, "--source", tmp_path / "source", stdin=rules)
    assert result.stdout_bytes.decode() == f"«{PASSIVE}»،  x\r\n\r\n{ACTIVE}"


def test_alignment_survives_lost_added_and_respelled_letters():
    source = segment("ذهب الولد إلى المدرسة صباحا", ARABIC)
    labels = guided(source, "قَالَ ذَهَبَ اِلَىالْمَدْرَسَهِ صَبَاحًا", ARABIC).rule_labels.tolist()
    expected = segment("ذَهَبَ الولد إِلَى الْمَدْرَسَةِ صَبَاحًا", ARABIC).given.tolist()
    assert labels[:3] + labels[10:] == expected[:3] + expected[10:]
    assert labels.count(MISSING) == 5


@settings(max_examples=40)
@given(*[st.text("كتبلا\u064e\u0651 .\nxﻻ", max_size=25)] * 2)
def test_any_rule_output_only_inserts_marks(editor, source, rule_output):
    assert smtdiac.strip(smtdiac.Diacritizer.load(editor).postedit(rule_output, source)) == smtdiac.strip(
        source
    )


@pytest.mark.parametrize(("read", "joiner"), [("sys.stdin", "\n"), ("open(sys.argv[1])", " ")])
def test_run(editor, read, joiner):
    code = f"import sys; print({joiner!r}.join({by_rule(PASSIVE)!r} for line in {read}))"
    result = run("postedit", "--model", editor, "--run", python(code) + " {input}", stdin=SOURCE.encode())
    assert result.exit_code == 0
    assert result.stdout_bytes.decode() == f"«{PASSIVE}»،  x\r\n\r\n{PASSIVE}"


@pytest.mark.parametrize(
    ("code", "timeout", "message"),
    [
        ("raise SystemExit(3)", 60, "exit status 3"),
        ("import time; time.sleep(60)", 0.3, "did not finish"),
        ("print('usage')", 60, "not the source's text"),
        ("while True: print('x' * 9999)", 60, "far more"),
    ],
)
def test_a_failing_program_loses_no_text(editor, tmp_path, code, timeout, message):
    path = tmp_path / "text"
    path.write_bytes(SOURCE.encode())
    result = run("postedit", path, "-o", path, "--model", editor, "--run", python(code), "--timeout", timeout)
    assert result.exit_code == 1 and message in result.stderr
    assert path.read_bytes().decode() == smtdiac.Diacritizer.load(editor).diacritize(SOURCE)


def test_no_shell_reads_the_command(editor, tmp_path):
    command = python("import sys; print(sys.stdin.read())") + f" ; touch {tmp_path}/made"
    assert run("postedit", "--model", editor, "--run", command, stdin="كتب\n").exit_code == 0
    assert not (tmp_path / "made").exists()


def test_bad_input(editor, tiny_model, tmp_path):
    short, train = tmp_path / "short", SAMPLES / "train.txt"
    short.write_text("كتب\n")
    (tmp_path / "other").write_text("غغغ\n" * len(train.read_text().splitlines()))
    training = ("train", train, "--system", "postedit", "-o", tmp_path / "m")
    for arguments, message in [
        (("postedit", short, "--source", train, "--model", editor), "train.txt, line 2"),
        (("postedit", short, "--model", tiny_model), "no post-editor"),
        (("postedit", short, "--model", editor, "--run", "no-such-program"), "no program"),
        (training, "needs --rule-output"),
        ((*training, "--rule-output", short), "train.txt, line 2"),
        ((*training, "--rule-output", tmp_path / "other"), "other, line 1"),
        ((*training, "--rule-output", train, "--dev", train), "--dev-rule-output"),
    ]:
        result = run(*arguments)
        assert result.exit_code and message in result.stderr


def test_tuning_reads_the_dev_rule_output(trained, editor):
    dev = SAMPLES / "dev.txt"
    model = trained(
        "postedit", "--rule-output", SAMPLES / "train.txt", "--dev", dev, "--dev-rule-output", dev
    )
    diacritizer = smtdiac.Diacritizer.load(model)

    def right_words(text):
        return sum(map(str.__eq__, text.split(), dev.read_text().split()))

    assert right_words(diacritizer.postedit(dev.read_text())) > right_words(
        diacritizer.diacritize(smtdiac.strip(dev.read_text()))
    )


def test_tune_gives_a_post_editor_the_weights_that_training_would(trained, tmp_path):
    training = ("postedit", "--rule-output", SAMPLES / "train.txt")
    tuning = ("--dev", SAMPLES / "dev.txt", "--dev-rule-output", SAMPLES / "dev.txt")
    untuned, tuned = trained(*training), tmp_path / "tuned.model"
    assert run("tune", "--model", untuned, *tuning, "-o", tuned).exit_code == 0
    assert Model.load(tuned).profiles == Model.load(trained(*training, *tuning)).profiles
    assert Model.load(tuned).profiles != Model.load(untuned).profiles

    assert "give --dev-rule-output" in run("tune", "--model", untuned, *tuning[:2], "-o", tuned).stderr
    assert "only for a post-editor" in run("tune", *tuning, "-o", tuned).stderr
