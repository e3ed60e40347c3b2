import math
from collections import Counter

import kenlm
import pytest
from support import FULL, SAMPLES, run

import smtdiac
from smtdiac.decoding.rescoring.weights import read_weights
from smtdiac.model.model import Model
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.moses import escape, unescape


def exported(model, folder, *flags):
    result = run("export", "--model", model, "-o", folder, *flags)
    assert result.exit_code == 0, result.output
    return folder


def read_table(path):
    table = {}
    for line in path.read_text().splitlines():
        source, target, scores, alignment, counts, *_ = (field.strip() for field in line.split("|||"))
        assert len(source.split()) == len(target.split()) == len(alignment.split())
        table[unescape(source), unescape(target)] = [float(each) for each in f"{scores} {counts}".split()]
    return table


@pytest.mark.parametrize("flags", [(), ("--word-order", 1, "--char-order", 2)])
@pytest.mark.parametrize("buckwalter", [False, True])
def test_kenlm_gives_the_decoders_scores(trained, tmp_path, flags, buckwalter):
    exported(trained("both", *flags), tmp_path, *["--buckwalter"] * buckwalter)
    words, characters = (kenlm.Model(str(tmp_path / f"{name}.arpa")) for name in ("words", "characters"))
    text = "*hb Alwld <lY >mhA wmstn$|t $y}A"
    diacritizer = smtdiac.Diacritizer.load(trained("both", *flags))
    for entry in diacritizer.nbest(text if buckwalter else from_buckwalter(text), 20, buckwalter=buckwalter):
        if any(entry.features["Respelled"]):
            continue
        marks = "aiuoFNK~" if buckwalter else from_buckwalter("aiuoFNK~")
        units = "".join(char if char in marks else f" {char}" for char in entry.text.replace(" ", "▁") + "▁")
        assert math.log(10) * words.score(escape(entry.text)) == pytest.approx(
            entry.features["WordModel"][0], abs=1e-3
        )
        assert math.log(10) * characters.score(escape(units)) == pytest.approx(
            entry.features["CharacterModel"][0], abs=1e-3
        )


def test_the_word_table_holds_the_counts_of_the_corpus(tmp_path):
    lines = ["كَتَبَ الدَّرْسَ", "كَتَبَ الدَّرْسَ", "كُتِبَ الدَّرْسُ", "كَتَبَ إِلَى أُمِّهَا"]
    (tmp_path / "corpus").write_text("\n".join(lines))
    run("train", tmp_path / "corpus", "--system", "word", "--min-count", 1, "-o", tmp_path / "model")
    split = [line.split() for line in lines]
    pairs = Counter(" ".join(w[i:j]) for w in split for i in range(len(w)) for j in range(i + 1, len(w) + 1))
    sources = Counter(map(smtdiac.strip, pairs.elements()))
    table = read_table(exported(tmp_path / "model", tmp_path / "out") / "words.phrase-table")
    assert set(table) == {(smtdiac.strip(target), target) for target in pairs}
    for (source, target), numbers in table.items():
        lexical = math.prod(pairs[word] / sources[smtdiac.strip(word)] for word in target.split())
        count = pairs[target]
        assert numbers == pytest.approx(
            [1, 1, count / sources[source], lexical, count, sources[source], count], rel=1e-3
        )


@pytest.mark.parametrize("name", ["words", "characters"])
def test_buckwalter_tables_are_the_same_tables(tiny_model, tmp_path, name):
    arabic = read_table(exported(tiny_model, tmp_path / "ar") / f"{name}.phrase-table")
    path = exported(tiny_model, tmp_path / "bw", "--buckwalter") / f"{name}.phrase-table"
    assert "&lt;" in path.read_text() and "<" not in path.read_text()
    assert {
        tuple(map(from_buckwalter, pair)): numbers for pair, numbers in read_table(path).items()
    } == arabic


def test_the_rule_table_has_both_directions(tmp_path):
    (tmp_path / "right").write_text("كَتَبَ\nكَتَبَ\nكَتَبَ\nكُتِبَ\n")
    (tmp_path / "rule").write_text("كَتَب\nكَتَب\nكُتُب\nكُتُب\n")
    run(
        "train",
        tmp_path / "right",
        "--system",
        "postedit",
        "--rule-output",
        tmp_path / "rule",
        "-o",
        tmp_path / "m",
    )
    table = read_table(exported(tmp_path / "m", tmp_path / "out") / "rules.phrase-table")
    assert len(table) == 3
    assert table["كُتُب", "كَتَبَ"] == pytest.approx([1 / 3, 1 / 3, 1 / 2, 1 / 2, 3, 2, 1], rel=1e-3)


def test_without_lexical_weights_the_pairs_are_the_same(trained, tiny_model, tmp_path):
    plain = trained("both", "--no-lexical-weights")
    tables = [
        read_table(exported(each, tmp_path / str(i)) / "characters.phrase-table")
        for i, each in enumerate((tiny_model, plain))
    ]
    assert tables[1] == {pair: [*numbers[:3], 1, *numbers[4:]] for pair, numbers in tables[0].items()}
    assert len(smtdiac.Diacritizer.load(plain).nbest("كتب", 1)[0].features["CharacterPhrase"]) == 1


def test_the_weights_are_the_models(tiny_model, tmp_path):
    weights = read_weights(exported(tiny_model, tmp_path) / "decoder.weights")
    assert weights == Model.load(tiny_model).profiles["default"].weights[0]


def test_the_full_system(trained, tmp_path):
    exported(trained(*FULL), tmp_path)
    entry = smtdiac.Diacritizer.load(trained(*FULL)).nbest("ذهب الولد إلى السوق", 1)[0]
    words = kenlm.Model(str(tmp_path / "words.arpa"))
    assert math.log(10) * words.score(entry.text) == pytest.approx(entry.features["WordModel"][0], abs=1e-3)
    assert ("إلى", entry.text.split()[2]) in read_table(tmp_path / "words.phrase-table")
    assert [kenlm.Model(str(path)).order > 1 for path in tmp_path.glob("classes*.arpa")] == [True, True]


def test_a_crf(trained, tmp_path):
    pytest.importorskip("pycrfsuite")
    lines = (exported(trained("crf"), tmp_path) / "crf-attributes.txt").read_text().splitlines()
    assert [float(line.split()[2]) for line in lines] == pytest.approx(
        Model.load(trained("crf")).parts["crf"]["weights"], rel=1e-5
    )


def test_an_order_beyond_kenlm_is_pointed_out(trained, tmp_path):
    assert (
        "has order 7" in run("export", "--model", trained("char", "--char-order", 7), "-o", tmp_path).stderr
    )


def test_moses_tokens_and_escapes_in_a_corpus(tmp_path):
    (tmp_path / "corpus").write_text((SAMPLES / "train.txt").read_text() + "&quot; كَتَبَ\u200cالْوَلَدُ &quot;\n")
    run("train", tmp_path / "corpus", "--system", "word", "--tokenize", "moses", "-o", tmp_path / "model")
    sources = {
        source for source, _ in read_table(exported(tmp_path / "model", tmp_path) / "words.phrase-table")
    }
    assert '"' in sources and not {"@x@", "كتبالولد"} & sources
