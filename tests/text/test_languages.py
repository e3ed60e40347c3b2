"""Hebrew, French and Romanian, from the corpus to the score."""

import functools
import json
import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run

import smtdiac
from smtdiac import Diacritizer, InputError
from smtdiac.text.scripts import SCRIPTS

CORPORA = {
    "fr": "L'élève a mangé à côté du garçon.\nOù est la fenêtre ?\nNoël est à Paris.\nDix élèves sont là.\n",
    "ro": "Țăranul își vinde pâinea în piață.\nȘi fata învață la şcoală.\nCâinele așteaptă afară.\n",
    "he": "הַיֶּלֶד הָלַךְ לַבַּיִת.\nשָׂרָה שָׁרָה שִׁיר יָפֶה.\nהַשֶּׁמֶשׁ זוֹרַחַת בַּבּוֹקֶר.\nאֲנִי אוֹהֵב אֱמֶת.\n",
}
every_language = pytest.mark.parametrize("language", list(CORPORA))


@pytest.fixture(scope="module")
def model_file(tmp_path_factory):
    @functools.cache
    def train(language):
        corpus = tmp_path_factory.mktemp(language) / "corpus.txt"
        corpus.write_text(CORPORA[language], "utf-8")
        result = run(
            "train", corpus, "--language", language, "--dev", corpus, "-o", corpus.with_name("model")
        )
        assert result.exit_code == 0, result.output
        return corpus.with_name("model")

    return train


@pytest.fixture(scope="module")
def model(model_file):
    return functools.cache(lambda language: Diacritizer.load(model_file(language)))


def nfd(text):
    return unicodedata.normalize("NFD", text)


@every_language
def test_the_commands_restore_the_corpus(model_file, language):
    corpus = model_file(language).with_name("corpus.txt")
    bare = run("strip", corpus, "--language", language).stdout
    assert bare == "".join(char for char in nfd(CORPORA[language]) if not unicodedata.combining(char))
    marked = run("diacritize", "--model", model_file(language), stdin=bare).stdout
    assert nfd(marked) == nfd(CORPORA[language].replace("ş", "ș"))
    score = json.loads(run("evaluate", corpus, "-", "--language", language, "--json", stdin=marked).stdout)
    assert (score["wer"], score["signature"].split("|")[1]) == (0, f"language:{language}")


def test_latin_output_is_composed_and_keeps_its_case(model):
    assert model("fr").diacritize("L'ELEVE a Mange") == "L'\u00c9L\u00c8VE a Mang\u00e9"
    assert model("ro").diacritize("TARANUL Isi") == "\u021a\u0102RANUL \u00ce\u0219i"


def test_given_accents_are_kept_as_written(model):
    assert model("ro").diacritize("\u015fcoala, s\u0327coala, \u0219coala").split(", ")[:2] == [
        "\u015fcoal\u0103",
        "s\u0327coal\u0103",
    ]
    assert model("fr").diacritize("e\u0301leve") == "e\u0301l\u00e8ve"
    assert model("fr").diacritize("\u0113leve e\u0304leve") == "\u0113l\u00e8ve e\u0304l\u00e8ve"
    assert model("fr").diacritize("\u00eale\u0301ve", existing="replace") == "\u00e9l\u00e8ve"


def test_addresses_and_markup_are_no_french(model):
    other = ' eleve://eleve.example/cote eleve@cote.example <eleve class="cote"> &eleve; '
    assert model("fr").diacritize(f"eleve{other}eleve") == f"élève{other}élève"


def test_strip_removes_only_the_languages_marks():
    assert smtdiac.strip("Été, señor, œuf, ế, и\u0301, e\u0301", "fr") == "Ete, señor, œuf, e, и\u0301, e"
    assert smtdiac.strip("şș ŢȚ ăâî é", "ro") == "ss TT aai é"
    assert smtdiac.strip("\ufb2a\u05b8\u0591\u05be", "he") == "ש\u0591\u05be"
    with pytest.raises(InputError, match="language must be one of ar, he, fr, ro"):
        smtdiac.strip("x", "de")


def test_hebrew_marks_are_completed_in_any_order(model):
    word = "הַשֶּׁמֶשׁ"
    for partial in ("הש\u05b6מש", "הש\u05c1\u05bcמש", "ה\ufb2aמש"):
        assert nfd(model("he").diacritize(partial)) == nfd(word)


def test_analysis_and_a_lexicon(model):
    text = "Un ELEVE de Geneve"
    words = model("fr").analyze(text, lexicon=["Genève", "de"])
    assert [(text[word.start : word.end], word.marked) for word in words[1:]] == [
        ("ELEVE", "ÉLÈVE"),
        ("de", "de"),
        ("Geneve", "Genève"),
    ]


@every_language
@settings(max_examples=40)
@given(data=st.data())
def test_only_marks_are_added_and_only_once(model, language, data):
    corpus = CORPORA[language]
    words = (
        f"{corpus} {nfd(corpus)} {smtdiac.strip(corpus, language)} ﬁn ß ÿ \u0304 \u0591 \u05c7 كتب".split()
    )
    text = "".join(data.draw(st.lists(st.sampled_from(words) | st.just(" ") | st.characters(), max_size=12)))
    marked = model(language).diacritize(text)
    assert smtdiac.strip(marked, language) == smtdiac.strip(text, language)
    assert model(language).diacritize(marked) == marked


def test_the_measure_counts_words_and_letters(tmp_path):
    (tmp_path / "right").write_text("Și țara așteaptă 3 zile\n", "utf-8")
    output = "şi tara as\u0326teapta 3 zile\n"
    result = run("evaluate", tmp_path / "right", "-", "--language", "ro", "--json", "--errors", stdin=output)
    score = json.loads(result.stdout)
    assert (score["wer"], score["wer_no_ending"], score["der"]) == (50, 25, pytest.approx(100 * 2 / 18))
    assert {row["expected"] for row in score["errors"]["confused_labels"]} == {"comma below", "breve"}
    assert "give --language" in run("evaluate", tmp_path / "right", tmp_path / "right").stderr


@pytest.mark.parametrize("flags", ["--style pausal", "--restore-hamza", "--buckwalter", "--domain modern"])
def test_arabic_options_are_refused(model_file, flags):
    result = run("diacritize", "--model", model_file("fr"), *flags.split(), "--text", "eleve")
    assert result.exit_code != 0
    assert "is only for Arabic, and this model is for French" in result.stderr


@every_language
def test_a_bare_corpus_is_refused(tmp_path, language):
    (tmp_path / "bare").write_text(smtdiac.strip(CORPORA[language], language), "utf-8")
    result = run("train", tmp_path / "bare", "--language", language, "-o", tmp_path / "model")
    assert result.exit_code != 0
    assert "its words are bare" in result.stderr


@pytest.mark.parametrize("language", list(SCRIPTS))
def test_a_script_fits_the_core(language):
    script = SCRIPTS[language]
    assert len(set(script.symbols)) == len(script.symbols) < 250
    assert len(script.labels) < 256 and len(script.marks) < 16 and script.unit_count < 0xD800
    assert script.kinds[[ord(symbol) for symbol in script.symbols[1:]]].tolist() == [
        *range(1, len(script.symbols))
    ]


def test_only_the_script_in_use_is_loaded():
    code = "import sys, smtdiac; smtdiac.strip('x', 'fr'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {f"smtdiac.text.{name}" for name in ("arabic", "hebrew", "french", "romanian")} & set(loaded) == {
        "smtdiac.text.french"
    }
