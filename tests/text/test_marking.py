"""Real text: the writer's own marks, look-alikes, casual spelling, and what is no Arabic."""

import pytest
from support import run

import smtdiac
from smtdiac.text.buckwalter import from_buckwalter as arabic


def test_a_given_mark_steers_its_neighbour(mark):
    assert mark("كُتِب الدرس") == arabic("kutiba Ald~arosu")
    assert mark(arabic("kataba Aldrs")) == arabic("kataba Ald~arosa")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("qS~p qSyrp", "qiS~apF qaSiyrapF"),  # a lone shadda is completed
        ("qSap", "qiSa~pF"),  # and a new mark follows the writer's own
        ("kitaAbAF jdydAF", "kitaAbAF jadiydAF"),  # fathatan on the alef
        ("lAa yErf", "lAa yaEorifu"),
        ("rjE mno Almdrsp", "rajaEa mino Alomadorasapi"),  # sukun before a silent alef
        ("rjE mino Almdrsp", "rajaEa mino Alomadorasapi"),
        ("Aal_wld", "Aalo_waladu"),
    ],
)
def test_given_marks_are_completed(mark, text, expected):
    assert mark(arabic(text)) == arabic(expected)


def test_a_form_that_no_table_has_is_honoured(mark):
    assert mark(arabic("*uhiba Alwld")).split()[0] == arabic("*uhiba")
    assert mark(arabic("*uhb")).startswith(arabic("*uh"))


@pytest.mark.parametrize("pile", ["aa", "au", "~o", "~~", "~a~", "Fa"])
def test_doubled_and_illegal_marks_are_kept_and_not_added_to(mark, pile):
    marked = mark(arabic(f"qS{pile}p qSyrp"))
    assert arabic(f"S{pile}p") in marked
    assert arabic("qaSiyrap") in marked


def test_a_mark_that_its_letter_cannot_have_is_not_added_to(mark):
    assert arabic("A~b") in mark(arabic("ktA~b"))


def test_a_completely_marked_sentence_is_left_alone(mark):
    assert mark(arabic("qiSapF")) == arabic("qiSapF")


def test_replace_starts_afresh_but_spares_addresses(mark):
    link = " https://example.org/" + arabic("kutub")
    assert mark(arabic("*uhiba Alwld") + link, existing="replace") == arabic("*ahaba Alowaladu") + link


@pytest.mark.parametrize(
    "other",
    [
        *("Linux 6.1", "٢٠٢٤", "😀", "<s>", "</s>", "|||", "&nbsp;", "&#1603;", "\x00\x07", "۞ ۝", "\udc80"),
        *("https://example.org/كتب/الدرس?q=ولد", "www.example.org/كتب", "ولد@مدرسة.example"),
        *('<a title="كتب > الدرس" id=ولد>', "<img alt='الدرس'/>", "<!-- كتب -->", "\u064e\u0651"),
    ],
)
def test_what_is_no_arabic_passes_through(mark, other):
    marked = mark(f"ذهب {other} الولد")
    assert f" {other} " in marked
    assert marked.startswith(arabic("*ahaba"))


def test_tags_and_entities_do_not_part_a_sentence(mark):
    assert mark("إلى&nbsp;<b>المدرسة</b>") == arabic("<ilaY") + f"&nbsp;<b>{arabic('Alomadorasapi')}</b>"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\x0b", "\x0c", "\x85", "\u2028", "\u2029"])
def test_every_line_end_is_kept_and_ends_a_sentence(mark, end):
    assert mark(f"{end}إلى{end}{end}الولد") == f"{end}{mark('إلى')}{end}{end}{mark('الولد')}"


def test_final_persian_yeh_is_the_letter_of_the_commoner_word(mark):
    clean = "مشى على الرصيف في مستشفى المدينة أخي"
    persian = str.maketrans("يى", "یی")
    assert mark(clean.translate(persian)) == mark(clean).translate(persian)


def test_a_ligature_takes_the_marks_it_has_room_for(mark):
    assert mark("\ufefb يعرف") == "\ufefb" + arabic("a yaEorifu")
    assert mark("ا\ufef7م") == "ا\ufef7" + mark("الأم").partition("أ")[2]


@pytest.mark.parametrize(
    ("casual", "marked", "mended"),
    [
        ("*hb AlY Almdrsh", "*ahaba AilaY Alomadorasahi", "*ahaba <ilaY Alomadorasapi"),
        ("A*A nzl AlmTr", "Ai*aA nazala AlomaTaru", "<i*aA nazala AlomaTaru"),
        ("fY Albyt", "fiY Alobayoti", "fiy Alobayoti"),
        ("lEb AlAwlAd", "laEiba AloAawolaAdu", "laEiba Alo>awolaAdu"),
    ],
)
def test_casual_spelling(models, casual, marked, mended):
    mark = models("word").diacritize
    assert mark(arabic(casual)) == mark(arabic(marked)) == arabic(marked)
    assert mark(arabic(casual), restore_hamza=True) == arabic(mended)
    assert mark(arabic(marked), restore_hamza=True) == arabic(mended)
    assert mark(casual, restore_hamza=True, buckwalter=True) == mended


def test_mended_presentation_forms_keep_their_shape(models):
    mark = models("word").diacritize
    assert smtdiac.strip(mark("\ufe8d\ufedf\ufef0", restore_hamza=True)) == "\ufe87\ufedf\ufef0"
    assert mark("ا\ufefbولاد", restore_hamza=True) == "ا\ufef7" + arabic("awolaAdu")


def test_buckwalter_spares_tokens_and_addresses(mark):
    text = "<s> *hb Alwld ||| http://example.org/ktb </s>"
    assert mark(text, buckwalter=True) == "<s> *ahaba Alowaladu ||| http://example.org/ktb </s>"
    assert mark("*uhiba Alwld", buckwalter=True, existing="replace") == "*ahaba Alowaladu"


def test_the_command_takes_the_options(tiny_model, tmp_path):
    lexicon = tmp_path / "names.txt"
    lexicon.write_text(arabic("Eam~aAn\n"), "utf-8")
    flags = ["--style", "no-endings", "--restore-hamza", "--lexicon", lexicon]
    result = run("diacritize", "--model", tiny_model, *flags, stdin="ذهب الى عمان\n")
    assert result.stdout == arabic("*ahab <ilaY Eam~aAn\n")
