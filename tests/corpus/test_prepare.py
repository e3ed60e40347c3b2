import numpy as np
import pytest

from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.prepare import prepare
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter


def prepared(*sources, model_labelled=()):
    """Lines in Buckwalter, with a ? before each word that is not trusted."""
    corpus, report = prepare(
        read_corpus([map(from_buckwalter, lines) for lines in sources], ARABIC), model_labelled
    )
    words = [
        "?" * (not trusted) + to_buckwalter(form)
        for form, trusted in zip(corpus.forms, corpus.trusted, strict=True)
    ]
    sentences = np.split(corpus.tokens, corpus.sentence_starts[1:-1])
    return [" ".join(words[token] for token in sentence) for sentence in sentences], report


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("Alqamaru waAlbaHoru lilwaladi", "Aloqamaru waAlobaHoru lilowaladi"),  # sukun on the article
        ("Al$~amosu Alo$~amosu", "Al$~amosu Al$~amosu"),
        ("<laY <*aA", "<ilaY <i*aA"),
        ("kitaAbAF hudYF jid~AF", "kitaAbFA hudFY jid~FA"),
        ("biAal~a*iy Aisotamara Aaloqamaru", "biAl~a*iy Asotamara Aloqamaru"),  # silent alefs
        ("AlAsomu", "AliAsomu"),
        ("ra$a~a lAa", "ra$~a laA"),
        ("yaquwolu fiyo fiY", "yaquwlu fiy fiy"),
        ("qAla yaqwlu kabyrN kitAbN", "qaAla yaquwlu kabiyrN kitaAbN"),  # vowels before long ones
        ("mino Alobayoti", "mina Alobayoti"),
        ("mino Abonihi", "mini Abonihi"),
        ("qaAlato Alobinotu", "qaAlati Alobinotu"),
        ("lahumo Alobayotu", "lahumu Alobayotu"),
        ("lamo yakotubo Alowaladu", "lamo yakotubi Alowaladu"),
        ("daEawoA Alobinota", "daEawuA Alobinota"),
        ("mino ( Alobayoti", "mino ( Alobayoti"),
        ("juwno Al~a*iy", "juwno Al~a*iy"),  # a foreign name takes no linking vowel
    ],
)
def test_house_styles_come_to_one_convention(written, expected):
    assert prepared([written])[0] == [expected]


def test_no_link_is_made_across_lines():
    assert prepared(["xaraja mino", "Alobayotu"])[0] == ["xaraja mino", "Alobayotu"]


def test_a_partly_marked_word_is_completed_only_when_one_form_fits():
    lines, report = prepared(
        ["kataba Alowaladu darosFA", "kutiba Alowalada", "katb Alowalad darosFA fiy bayotK"]
    )
    assert lines[-1] == "kataba ?Alowalad darosFA fiy bayotK"
    assert (report["read"], report["completed"], report["left out: partly marked"], report["kept"]) == (
        10,
        1,
        1,
        9,
    )


def test_a_name_that_is_always_left_open_gets_sukun_but_a_bare_suffix_does_not():
    lines, _ = prepared(["zaAra Alowaladu bariliyn fiy yawomK", "qaAla Alowaladu ra>ayothaA fiy yawomK"])
    assert [line.split()[2] for line in lines] == ["bariliyno", "?ra>ayothaA"]


def test_what_is_left_out_is_reported_with_its_cause():
    lines, report = prepared(["<ilaY bayotK"] * 8 + ["AlaY mumol~apF fiy bayotK kabiyrK", "ktb drs fiy"])
    assert lines[8:] == ["?AlaY ?mumol~apF fiy bayotK kabiyrK"]
    assert report["left out: casual spelling"] == report["left out: impossible marks"] == 1
    assert report["left out: in a mostly unusable line"] == 1
    assert sum(words for fate, words in report.items() if fate.startswith(("left", "kept"))) == report["read"]


def test_peoples_marks_overrule_a_models_slips():
    people, model = ["fiy bayotK"] * 20, ["fiy bayotK"] * 3 + ["kaAna fiy buyatK"]
    assert prepared(people, model, model_labelled=[1])[0][-1] == "kaAna fiy ?buyatK"
    assert prepared(people, model)[0][-1] == "kaAna fiy buyatK"
