import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run

from smtdiac import Diacritizer, InputError
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.minimal import fewest_marks

# Each word has one form here, but for the last line's.
CORPUS = """kitaAbuhu kitaAbihaA biqalamihimo madorasatuka madorasapN bayotunaA bayotN Haq~uhu
Alomaliku yatoruka *alika ha*ihi lahu wabihaA Alofiqohu All~ahi yu$obihu maEonaA mino
rajulFA hudFY maA'F $ajarapF Haq~N huwa hiya nabiy~N ZaboyN qaAluwA fiy EaSaA EamorNw jid~FA
kataba kutiba kutubN Ealima Eal~ama Ealama qaro>a qaro>u"""


@pytest.fixture(scope="module")
def styled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("styles")
    (folder / "corpus.txt").write_text(from_buckwalter(CORPUS), "utf-8")
    assert run("train", folder / "corpus.txt", "--system", "word", "-o", folder / "m").exit_code == 0
    model = Diacritizer.load(folder / "m")
    return lambda text, style: model.diacritize(text, style=style, buckwalter=True)


@pytest.mark.parametrize(
    "word",
    [
        *("kitaAbh", "kitaAbhaA", "biqalamhim", "madorasatk", "bayotnaA", "Haq~h"),  # before a pronoun
        *("Alomalik", "yatoruk", "*alik", "ha*ih", "lah", "wabihaA", "All~ah", "yu$obih", "maEonaA"),  # none
        *("min", "rajulA", "hudY", "Haq~", "jid~A", "qaAluwA", "$ajarap"),
    ],
)
def test_no_endings(styled, word):
    assert styled(word.translate(dict.fromkeys(map(ord, "auio~"))), "no-endings") == word


@pytest.mark.parametrize(
    "word",
    [
        *("bayoto", "kitaAbuho", "mino", "Zaboyo", "Eamorow", "madorasapo", "$ajarapo"),
        *("rajulaA", "hudaY", "maA'a", "jid~aA"),  # fathatan is a long a
        *("Haq~", "nabiy~", "huw", "hiy", "fiy", "qaAluwA", "EaSaA"),
    ],
)
def test_pausal_forms(styled, word):
    assert styled(word.translate(dict.fromkeys(map(ord, "auio~"))), "pausal") == word


def test_a_pause_is_punctuation_or_the_end_of_a_line(styled):
    text = 'byt byt، byt (byt) byt "byt". byt 3 byt\nbyt؟ byt'
    expected = 'bayotN bayoto، bayotN (bayotN) bayotN "bayoto". bayotN 3 bayoto\nbayoto؟ bayoto'
    assert styled(text, "pausal") == expected


def test_the_cut_in_a_long_line_is_no_pause(styled):
    assert styled("byt " * 1000, "pausal") == "bayotN " * 999 + "bayoto "


@pytest.mark.parametrize("style", ["no-endings", "pausal", "minimal"])
def test_a_style_keeps_the_writers_marks(styled, style):
    assert styled("bytN", style).endswith("tN")
    assert styled("ktAbuhu", style).endswith("buhu")


def test_minimal_marks_only_what_is_ambiguous(styled):
    assert styled("byt Almlk", "minimal") == "byt Almlk"
    assert styled("ktb", "minimal") in ("katb", "ktib", "ktub")
    assert styled("kutb", "minimal") in ("kutib", "kutub")
    assert styled("katb El~m", "minimal") == "katb El~m"
    assert styled("qr>", "minimal") in ("qr>a", "qr>u")


def test_minimal_marks_an_unknown_word_in_full(mark):
    assert mark("مكتوب", style="minimal") == mark("مكتوب") != "مكتوب"


SHADDA = 1
forms = st.lists(st.sampled_from([0, 2, 4, 8, 3, 5]), min_size=4, max_size=4).map(bytes)


@given(st.lists(forms, min_size=1, max_size=7, unique=True))
def test_the_marks_are_as_few_as_brute_force_finds(lexicon):
    def outcome(marks):
        readings = sum(
            all(m in (0, f) or (m == SHADDA and f & SHADDA) for m, f in zip(marks, form, strict=True))
            for form in lexicon
        )
        return readings, sum(m.bit_count() for m in marks)

    meant = lexicon[0]
    every_way = list(itertools.product(*({0, marks, marks & SHADDA} for marks in meant)))
    found = fewest_marks(meant, bytes(4), bytes([1] * 4), lexicon, SHADDA)
    assert tuple(found) in every_way
    assert outcome(found) == min(map(outcome, every_way))


def test_an_unknown_style_is_refused(mark):
    with pytest.raises(InputError, match="style must be one of full, no-endings"):
        mark("كتب", style="none")
