"""What holds for any text, model and style."""

import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SAMPLES

import smtdiac
from smtdiac._marking import _MOST_ROUNDS
from smtdiac.decoding.engine import Engine
from smtdiac.text.segment import MAX_SENTENCE_TOKENS, MAX_WORD_LETTERS

MARKS = "".join(map(chr, range(0x64B, 0x653)))
STYLES = ["full", "no-endings", "pausal", "minimal"]
SENTENCES = (SAMPLES / "train.txt").read_text("utf-8").splitlines()
WORDS = sorted(set(re.findall("[\u0621-\u0652]+", " ".join(SENTENCES))))
LEXICON = ["عَمَّان", "الْبَحْرَ", "مدرِّسة", "وَلَّد", "إِلَى السُّوقِ", "أَبِيّ"]
OTHER = [
    *("Linux", "3.14", "٢٠٢٤", "😀", "<s>", "</s>", "|||", "&nbsp;", "\x00", "\x1b[0m", "۝", "ۖ", "\ud800"),
    *("https://example.org/كتب?q=1", "ولد@example.org", '<a title="كتب > ولد">', "<!-- كتب -->"),
    *".،:؟()«»-",
]
GAPS = [" ", " ", " ", " ", " ", "", "\t", "\u00a0", "\n", "\r\n", "\r", "\u2028", "\x85", ". ", "، "]
SHAPED = {unicodedata.normalize("NFKC", chr(code)): chr(code) for code in range(0xFE80, 0xFEFD)}
CASUAL = str.maketrans("أإآةىي", "اااهيى")
PERSIAN = str.maketrans("يىك", "ییک")

every_model = pytest.mark.parametrize("system", ["word", "char", "both", "bundled"])


def shaped(word):
    return re.sub("ل[اأإآ]|.", lambda match: SHAPED.get(match[0], match[0]), word)


@st.composite
def words(draw):
    word = draw(st.sampled_from(WORDS) | st.text("ابتلمنويىةءأإ" + MARKS, min_size=1, max_size=6))
    random = draw(st.randoms(use_true_random=True))
    share = draw(st.sampled_from([0, 0, 0, 0.5, 0.9, 1]))
    word = "".join(char for char in word if char not in MARKS or random.random() < share)
    for change in draw(st.lists(st.integers(0, 4), max_size=2)):
        at = random.randint(0, len(word))
        word = (
            word.translate(CASUAL),
            word.translate(PERSIAN),
            shaped(word),
            unicodedata.normalize("NFD", word),
            word[:at] + random.choice(MARKS + "ـ\u200d\u200c\u200f\u0670\u06e1\u0654\ufe77") + word[at:],
        )[change]
    return word


anything = st.text(st.characters() | st.characters(categories=["Cs"]), max_size=4)
pieces = st.one_of(words(), words(), words(), st.sampled_from(OTHER), anything)
texts = st.lists(st.tuples(pieces, st.sampled_from(GAPS)), max_size=10).map(
    lambda pairs: "".join(piece + gap for piece, gap in pairs)
)
options = st.fixed_dictionaries(
    {"style": st.sampled_from(STYLES)}, optional={"lexicon": st.just(LEXICON), "fast": st.just(True)}
)
respelling = st.fixed_dictionaries(
    {}, optional={"restore_hamza": st.just(True), "existing": st.just("replace"), "nfc": st.just(True)}
)


def added_marks(text, marked):
    """Fails unless `marked` is `text` with marks inserted. Gives the places of the new ones."""
    places, at = [], 0
    for place, char in enumerate(marked):
        if text[at : at + 1] == char:
            at += 1
        else:
            assert char in MARKS
            places.append(place)
    assert at == len(text)
    return places


@every_model
@settings(max_examples=80)
@given(text=texts, chosen=options)
def test_the_output_is_the_input_with_legal_marks_inserted(models, system, text, chosen):
    marked = models(system).diacritize(text, **chosen)
    for place in added_marks(text, marked):
        before = re.search(
            f"(.)([{MARKS}ـ\u200c-\u200f\u0653-\u0655\u0670\u06e1\ufe77]*)$", marked[:place], re.S
        )
        after = re.match(f"[{MARKS}]+", marked[place:])
        assert unicodedata.name(before[1]).startswith(("ARABIC LETTER", "ARABIC LIGATURE"))
        pile = re.sub(f"[^{MARKS}]", "", before[2] + after[0])
        assert len(pile) == 1 or (len(pile) == 2 and pile.count("\u0651") == 1 and "\u0652" not in pile)


@every_model
@settings(max_examples=100)
@given(text=texts, chosen=options, more=respelling)
def test_marking_twice_changes_nothing(models, system, text, chosen, more):
    once = models(system).diacritize(text, **chosen, **more)
    assert models(system).diacritize(once, **chosen, **more) == once


@every_model
@settings(max_examples=30)
@given(text=texts, chosen=options, more=respelling)
def test_the_analysis_puts_together_the_same_text(models, system, text, chosen, more):
    if more.pop("existing", None):
        chosen, text = chosen | {"existing": "replace"}, re.sub(f"(?<![\u0621-\u064a])[{MARKS}]", "", text)
    more.pop("nfc", None)
    model, rebuilt, at = models(system), "", 0
    for word in model.analyze(text, **chosen, **more):
        rebuilt, at = rebuilt + text[at : word.start] + word.marked, word.end
    assert rebuilt + text[at:] == model.diacritize(text, **chosen, **more)


@every_model
@settings(max_examples=25)
@given(
    sentence=st.sampled_from(SENTENCES),
    style=st.sampled_from(STYLES),
    random=st.randoms(use_true_random=True),
)
def test_equivalent_spellings_get_the_same_marks(models, system, sentence, style, random):
    def respell(letter):
        persian = letter.translate(str.maketrans("ك", "ک"))
        forms = [letter, SHAPED[letter], persian, unicodedata.normalize("NFD", letter)]
        return random.choice(forms) + random.choice(["", "", "ـ", "ــ", "\u200d", "\u200f", "\u061c"])

    clean = smtdiac.strip(sentence)
    marked = models(system).diacritize(re.sub("[\u0621-\u064a]", lambda m: respell(m[0]), clean), style=style)
    cleaned = re.sub("[ـ\u200d\u200f\u061c]", "", marked).replace("ک", "ك")
    expected = models(system).diacritize(clean, style=style)
    assert unicodedata.normalize("NFKC", cleaned) == unicodedata.normalize("NFKC", expected)


@settings(max_examples=50)
@given(text=texts, style=st.sampled_from(STYLES))
def test_lines_are_marked_on_their_own(models, text, style):
    model = models("both")
    assert model.diacritize(text, style=style) == "\n".join(
        model.diacritize(line, style=style) for line in text.split("\n")
    )


@pytest.mark.parametrize(
    "piece",
    [
        "ب",
        "ب ",
        "بَ",
        "\u064e",
        "بـ",
        "ﻻ",
        "ب@",
        "ب.",
        "<a ",
        '<a b="',
        "&a",
        "a",
        "a:/",
        "الى ",
        "فی ",
        "مِنْ ال",
    ],
)
def test_the_work_is_linear_in_a_long_line(models, monkeypatch, piece):
    """One search is bounded, and so is the number of times that a letter goes through one."""
    decode, decoded = Engine.decode, []

    def counted(engine, segments, domain):
        assert max(segments.token_starts[1:] - segments.token_starts[:-1], default=0) <= MAX_WORD_LETTERS
        assert (
            max(segments.sentence_starts[1:] - segments.sentence_starts[:-1], default=0)
            <= MAX_SENTENCE_TOKENS
        )
        decoded.append(len(segments.symbols))
        return decode(engine, segments, domain)

    monkeypatch.setattr(Engine, "decode", counted)
    text = "@ :// < & " + piece * 1000
    added_marks(text, models("word").diacritize(text, style="minimal", lexicon=LEXICON))
    assert len(decoded) <= _MOST_ROUNDS
    assert max(decoded) <= 2 * len(text)


def test_bare_text_is_decoded_once(models, monkeypatch):
    decode, calls = Engine.decode, []
    monkeypatch.setattr(Engine, "decode", lambda *arguments: calls.append(1) or decode(*arguments))
    models("both").diacritize(smtdiac.strip("\n".join(SENTENCES)))
    assert calls == [1]
