import os

import pytest
from support import run

from smtdiac import InputError
from smtdiac.text.buckwalter import from_buckwalter as arabic
from smtdiac.text.buckwalter import to_buckwalter

NAMES = ["Eam~aAna", "guwgilo", "Aloqudosu", "saAmirN", "All~iwaA'u", ">aHomadu", "niyuw yuwroko", "niyuwo"]


@pytest.fixture(params=["word", "char", "both", "bundled"])
def with_names(models, request):
    def mark(text, names=NAMES, **options):
        marked = models(request.param).diacritize(arabic(text), lexicon=map(arabic, names), **options)
        return to_buckwalter(marked)

    return mark


@pytest.mark.parametrize(
    "expected",
    [
        *("Eam~aAna", "guwgilo", "waguwgilo", "fabiguwgilo", "liEam~aAna", "kaEam~aAna", "waAloguwgilo"),
        *(
            "liloqudosu",
            "biAloqudosu",
            "lil~iwaA'u",
            "niyuw yuwroko",
            "waniyuw yuwroko",
            "niyuwo",
            "AaHomadu",
        ),
    ],
)
def test_entries_are_reproduced_exactly_also_after_proclitics(with_names, expected):
    bare = expected.translate(dict.fromkeys(map(ord, "auio~")))
    assert with_names(f"*hb {bare} .").split(" ", 1)[1] == f"{expected} ."


def test_the_article_doubles_a_sun_letter_and_drops_tanween(with_names):
    assert with_names("AlsAmr").rstrip("auio") == "Als~aAmir"


def test_an_entry_beats_the_models_own_form_and_every_style(with_names):
    for style in ("full", "no-endings", "pausal", "minimal"):
        assert with_names("Alwld", ["Alowul~adi"], style=style) == "Alowul~adi"


def test_the_model_supplies_what_an_entry_leaves_open(mark):
    marked = mark("*hb Alwld <lY Almdrsp", lexicon=["madorasap", "Alwalad"], buckwalter=True)
    assert marked == "*ahaba Alowaladu <ilaY Alomadorasapi"


def test_the_texts_own_marks_come_first(with_names):
    assert with_names("EumAn", ["Eam~aAna", "EumaAna"]) == "EumaAna"
    assert with_names("EmAn", ["Eam~aAna", "EumaAna"]) == "Eam~aAna"
    assert with_names("EimAn", ["Eam~aAna"]).startswith("Eim")


def test_a_common_word_is_not_taken_for_an_entry(models):
    mark = models("bundled").diacritize
    text = "قرأت كتاب الفقه على الشيخ"
    assert mark(text, lexicon=[arabic("taAbo"), arabic("Ealiy~N")]) == mark(text)


def test_restore_hamza_writes_the_entrys_letters(with_names):
    assert with_names("wAHmd", restore_hamza=True) == "wa>aHomadu"


def test_a_mapping_names_the_spelling_to_look_for(mark):
    assert mark("على", lexicon={"على": arabic("Ealiy~N")}) == arabic("EaliY~N")


def test_analysis_follows_the_lexicon(models):
    (word,) = models("both").analyze("وغوغل", lexicon=[arabic("guwgilo")])
    assert (word.marked, word.alternatives) == (arabic("waguwgilo"), ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256"])
def test_a_file_has_comments_and_pairs(mark, tmp_path, encoding):
    path = tmp_path / "names.txt"
    lines = ["# names", "", arabic("guwgilo") + "  # a company", arabic("AHmd\t>aHomadu")]
    path.write_bytes("\r\n".join(lines).encode(encoding))
    assert (
        mark("غوغل احمد", lexicon=path) == mark("غوغل احمد", lexicon=str(path)) == arabic("guwgilo AaHomadu")
    )


def test_a_changed_file_is_read_again_whatever_its_time_and_size(mark, tmp_path):
    path = tmp_path / "names.txt"
    for form in ("guwgilo", "guwgalo"):
        path.write_text(arabic(form), "utf-8")
        os.utime(path, ns=(0, 0))
        assert mark("غوغل", lexicon=path) == arabic(form)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Google", "is no Arabic word"),
        (arabic("gwgl"), "has no marks"),
        (arabic("guawgil"), "do not go together"),
        (arabic("ktb\tqalam"), "with marks"),
        (arabic("ktb\tkataba\tkutiba"), "expected a marked word"),
    ],
)
def test_a_bad_line_is_named(tiny_model, tmp_path, line, cause):
    path = tmp_path / "names.txt"
    path.write_text(f"# names\n{arabic('guwgilo')}\n{line}\n", "utf-8")
    result = run("diacritize", "--model", tiny_model, "--lexicon", path, "--text", "كتب")
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert f"{path}, line 3: " in result.stderr
    assert cause in result.stderr


def test_other_bad_lexicons(mark, tmp_path):
    with pytest.raises(InputError, match=r"missing\.txt: No such file"):
        mark("كتب", lexicon=tmp_path / "missing.txt")
    with pytest.raises(InputError, match="must be a regular file"):
        mark("كتب", lexicon=tmp_path)
    with pytest.raises(InputError, match="entry 2"):
        mark("كتب", lexicon=[arabic("kataba"), ""])
    for wrong in (3, [3], {"كتب": None}):
        with pytest.raises(TypeError):
            mark("كتب", lexicon=wrong)
    assert mark("كتب", lexicon=[]) == mark("كتب")
