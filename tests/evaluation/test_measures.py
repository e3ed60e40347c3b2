import importlib.util

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, data_file

from smtdiac.errors import InputError
from smtdiac.evaluation.measures import MEASURES, Counts, Reference, line_counts, score, word_errors
from smtdiac.text.buckwalter import from_buckwalter as ar
from smtdiac.text.files import read_lines


def rates(result):
    return [round(rate, 2) for rate in (result.der, result.wer, result.der_no_ending, result.wer_no_ending)]


def published_output(name):
    reference = data_file(f"arabic/test/{name.split('.')[0]}.txt")
    return list(read_lines(reference)), list(read_lines(data_file(f"arabic/peer-outputs/{name}.txt.bz2")))


@pytest.fixture(scope="module")
def independent():
    """The scorer that is kept with the corpora, as a function that gives what `ours` gives."""
    path = DATA.parent / "tools" / "score.py"
    if not path.exists():
        pytest.skip("needs tools/score.py beside the data folder")
    spec = importlib.util.spec_from_file_location("independent_score", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return lambda references, hypotheses, measure: list(
        module.score(references, hypotheses, measure == "neutral").values()
    )


def ours(references, hypotheses, measure):
    result = score(references, hypotheses, measure)
    return [*rates(result), result.counts.words, result.counts.lost_words]


def test_published_figures():
    files = published_output("classical.shakkelha")
    assert rates(score(*files, "strict")) == [1.69, 5.09, 1.34, 2.91]
    assert rates(score(*files, "marked"))[:2] == [1.95, 4.89]
    assert rates(score(*files))[:2] == [1.61, 4.89]


@pytest.mark.parametrize("measure", ["strict", "neutral"])
@pytest.mark.parametrize("name", ["classical.farasa", "modern.catt", "modern.farasa", "modern.sakhr"])
def test_real_outputs_score_as_in_the_independent_scorer(independent, name, measure):
    references, hypotheses = (lines[:300] for lines in published_output(name))
    assert ours(references, hypotheses, measure) == independent(references, hypotheses, measure)


@st.composite
def two_markings(draw):
    stems = [
        "mn",
        "wEn",
        "lhm",
        "fktbhm",
        "Almkthm",
        "qAlt",
        "t",
        "Alw",
        "<lY",
        "AlY",
        "|y",
        "fy",
        "{b_n",
        "A`",
        "5,",
    ]
    words = draw(st.lists(st.sampled_from(stems), max_size=6))
    marks = st.sampled_from(["", "", "a", "i", "u", "o", "F", "~", "~a", "a~", "~o", "o~", "~~", "~F", "ai"])
    changed = draw(st.one_of(st.just(words), st.permutations(words), st.just(words[1:])))
    return [
        ar(" ".join("".join(c + draw(marks) for c in word) for word in line)) for line in (words, changed)
    ]


@settings(max_examples=150)
@given(two_markings(), st.sampled_from(["strict", "neutral"]))
def test_odd_marks_score_as_in_the_independent_scorer(independent, lines, measure):
    assert ours(lines[:1], lines[1:], measure) == independent(lines[:1], lines[1:], measure)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    "written", ["kataba mino Alobayoti", "kutiba mina Albayti", "ktb mn Albyt", "kataba bayoti", ""]
)
def test_the_quick_count_of_wrong_words_is_the_full_one(written, measure):
    line = Reference(ar("katab mino Alobayoti"), measure)
    assert line.wrong_words(ar(written)) == line.counts(ar(written)).wrong_words


def test_counts_of_a_worked_example():
    reference, hypothesis = ar("kataba Alowaladu 25."), ar("kutiba Alowalada 25.")
    assert line_counts(reference, hypothesis, "strict") == Counts(2, 8, 6, 2, 3, 1, 2, 0)
    assert line_counts(reference, hypothesis, "marked") == Counts(2, 7, 5, 2, 3, 1, 2, 0)
    assert line_counts(reference, hypothesis, "zitouni") == Counts(4, 10, 7, 2, 3, 1, 2, 0)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Alobayotu", "Albaytu"),
        ("qaAla yaquwlu fiy", "qAla yaqwlu fy"),
        ("kitaAbFA", "kitaAbAF"),
        ("<ilaY", "<laY"),
        ("mina Alobayoti", "mino Alobayoti"),
        ("qaAlati Alobinotu", "qaAlato Alobinotu"),
    ],
)
def test_house_style_is_an_error_only_when_strict(one, other):
    assert not any(word_errors(ar(one), ar(other)) + word_errors(ar(other), ar(one)))
    assert any(word_errors(ar(one), ar(other), "strict"))


def test_a_linking_vowel_is_excused_only_before_an_alef():
    assert word_errors(ar("mino bayotK"), ar("mina bayotK")) == [True, False]


@pytest.mark.parametrize("measure", MEASURES)
def test_shadda_and_vowel_count_in_either_order(measure):
    assert word_errors(ar("Eal~ama"), ar("Eala~ma"), measure) == [False]


def test_marked_skips_letters_bare_in_the_reference():
    assert word_errors(ar("ktba"), ar("kutiba"), "marked") == [False]
    assert word_errors(ar("kutiba"), ar("ktba"), "marked") == [True]


def test_a_lost_word_is_wrong_throughout_and_its_neighbours_are_not():
    reference = ar("*ahaba >aHomadu masoruwrFA <ilayohi")
    assert word_errors(reference, ar("*ahaba masoruwrFA huwa <ilayohi")) == [False, True, False, False]
    assert line_counts(reference, ar("*ahaba >aHomadu masoruwrFA"), "strict")[3:] == (1, 4, 1, 3, 1)
    assert line_counts(reference, reference.replace("أ", "ا"), "strict").wrong_words == 0


def test_nothing_to_score_gives_zeros_and_a_signature():
    result = score([], [], "marked")
    assert rates(result) == [0, 0, 0, 0]
    assert result.signature.startswith("measure:marked|language:ar|")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["a"], []), "1 references but 0"),
        ((["a"], ["a"], "loose"), "unknown measure"),
        (("a", "a"), "lists"),
    ],
)
def test_misuse_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        score(*arguments)
