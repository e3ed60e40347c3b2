import pytest
from support import data_file

import smtdiac
from smtdiac.evaluation.measures import score, word_errors
from smtdiac.model.model import BUNDLED, Model
from smtdiac.text.segment import segment

NEWS = "أعلنت الشركة الأمريكية عن إطلاق هاتفها الجديد في الأسواق الأوروبية"
LAW = "قوله ولو حلف لا يدخل الدار فدخلها ناسيا لم يحنث عند الشافعي"


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize(
    "marked",
    [
        "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ",
        "خَرَجَتِ الْمَرْأَةُ مِنَ الْبَيْتِ.",
        "لَمْ يَكُنِ الْأَمْرُ سَهْلًا.",
    ],
)
def test_plain_sentences_come_out_whole_with_their_linking_vowels(marked, fast):
    assert smtdiac.diacritize(smtdiac.strip(marked), fast=fast, nfc=True) == marked


def test_a_passive_mark_makes_the_subject_nominative():
    assert smtdiac.diacritize("كُتِب الدرس", nfc=True) == "كُتِبَ الدَّرْسُ"


def test_a_foreign_name_takes_no_case_vowel():
    assert smtdiac.diacritize("وقال المدرب جورج ويلسون إن الفريق مستعد للمباراة").split()[3].endswith("نْ")


def test_each_line_gets_its_own_domain():
    model = Model.load()
    domains = model.engine(model.profiles["default"]).domains(segment(f"{LAW}\n{NEWS}", model.script))
    assert domains.tolist() == [0, 1]
    by_hand = [smtdiac.diacritize(LAW, domain="classical"), smtdiac.diacritize(NEWS, domain="modern")]
    assert smtdiac.diacritize(f"{LAW}\n{NEWS}").split("\n") == by_hand


def test_an_ambiguous_word_is_less_sure_and_lists_its_other_readings():
    doubtful, plain, _ = smtdiac.Diacritizer.load().analyze("علم في البيت")
    assert doubtful.confidence < 0.9 < plain.confidence
    assert {"عَلِمَ", "عِلْمٌ"} <= {doubtful.marked, *(form for form, _ in doubtful.alternatives)}
    assert doubtful.confidence + sum(probability for _, probability in doubtful.alternatives) <= 1


def test_it_is_small_enough_to_ship():
    sizes = [path.stat().st_size for path in BUNDLED.parent.iterdir()]
    assert max(sizes) < 50e6
    assert sum(sizes) <= 60e6


@pytest.mark.parametrize(("domain", "most"), [("classical", 5.5), ("modern", 11.5)])
def test_it_stays_accurate_and_knows_when_it_is_not(domain, most):
    references = data_file(f"arabic/dev/{domain}.txt").read_text("utf-8").splitlines()
    bare, diacritizer = smtdiac.strip("\n".join(references)), smtdiac.Diacritizer.load()
    marked = diacritizer.diacritize(bare)
    assert score(references, marked.split("\n")).wer <= most

    wrong = [each for pair in zip(references, marked.split("\n"), strict=True) for each in word_errors(*pair)]
    ranked = sorted(zip(diacritizer.analyze(bare), wrong, strict=True), key=lambda pair: pair[0].confidence)
    assert sum(each for _, each in ranked[: len(ranked) // 5]) > 0.65 * sum(wrong)
