import itertools
from dataclasses import replace

import numpy as np
import pytest
from support import SAMPLES, run

import smtdiac
from smtdiac._arrays import starts_of
from smtdiac.decoding.profile import Profile
from smtdiac.model.model import Model
from smtdiac.tagging.conllu import read_conllu
from smtdiac.tagging.crf import Crf
from smtdiac.tagging.crf_attributes import BareText, letter_attributes, parts_of_speech
from smtdiac.tagging.crf_training import Method, train_crf
from smtdiac.tagging.parts_of_speech import written_words
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import segment

pycrfsuite = pytest.importorskip("pycrfsuite")
TREEBANK = SAMPLES / "tagged.conllu"


def bare(segments):
    return BareText(segments.symbols, segments.token_starts, segments.sentence_starts)


def named_attributes(segments):
    items = [[] for _ in segments.symbols]
    for places, keys in letter_attributes(bare(segments), 4, True, None):
        for place, key in zip(places, keys, strict=True):
            items[place].append(str(key))
    return items


def test_the_decoder_equals_crfsuites_own_tagging(trained, tmp_path):
    train = segment((SAMPLES / "train.txt").read_text(), ARABIC)
    bounds = list(itertools.pairwise(train.token_starts[train.sentence_starts]))
    items = named_attributes(train)
    trainer = pycrfsuite.Trainer("lbfgs", {"c2": 0.3, "max_iterations": 15}, verbose=False)
    for start, end in bounds:
        trainer.append(items[start:end], list(map(str, train.given[start:end])))
    trainer.train(str(tmp_path / "crf"))
    tagger = pycrfsuite.Tagger()
    tagger.open(str(tmp_path / "crf"))

    attributes = letter_attributes(bare(train), 4, True, None)
    arrays = train_crf(attributes, train.given, len(ARABIC.labels), np.array(bounds), Method("lbfgs", 15))
    model = Model.load(trained("crf"))
    weights = {"Labels": [1.0], "Faults": [0.0], "Transitions": [1.0]}
    profile = Profile([weights], 15, 1e3, 1e3, {"window": 4, "words": 1})
    engine = replace(model, parts=model.parts | {"crf": arrays}).engine(profile)

    test = segment(smtdiac.strip((SAMPLES / "dev.txt").read_text()), ARABIC)
    items, starts = named_attributes(test), test.token_starts[test.sentence_starts]
    expected = [int(label) for a, b in itertools.pairwise(starts) for label in tagger.tag(items[a:b])]
    assert len(set(expected)) > 5
    assert ARABIC.label_of_unit[engine.decode(test)].tolist() == expected
    crf = Crf(arrays)
    scores = crf.scores(letter_attributes(bare(test), 4, True, None), len(expected))
    assert crf.best_labels(scores, starts).tolist() == expected


@pytest.mark.parametrize(
    "flags",
    [(), ("--algorithm", "ap", "--window", 2), ("--treebank", TREEBANK, "--dev", SAMPLES / "dev.txt")],
)
def test_it_learns_and_every_door_works(trained, flags):
    diacritizer = smtdiac.Diacritizer.load(trained("crf", "--min-count", 1, "--passes", 20, *flags))
    text = "ذهب الولد إلى المدرسة في الصباح."
    marked = diacritizer.diacritize(text)
    assert "إِلَى الْمَدْرَسَةِ فِي" in marked
    assert diacritizer.nbest(text, 5)[0].text == marked
    assert [word.marked for word in diacritizer.analyze(text)] == marked[:-1].split()
    assert diacritizer.diacritize("ذُهب").startswith("ذُ")
    assert diacritizer.diacritize_many(["", "12 x"]) == ["", "12 x"]


def test_a_window_sees_just_so_far():
    def seen(text, window):
        segments = segment(text, ARABIC)
        return [keys[4] for _, keys in letter_attributes(bare(segments), window, False, None)]

    assert seen("بتثجحخدذر", 6) == seen("متثجحخدذم", 6)
    assert seen("بتثجحخدذر", 8) != seen("متثجحخدذر", 8)


def test_the_tagger_learns_written_words(trained):
    assert list(written_words(next(read_conllu(TREEBANK)), ARABIC)) == [
        ("وكتب", "VERB"),
        ("الولد", "NOUN"),
        ("درسه", "NOUN"),
        (".", "PUNCT"),
    ]
    # Three sentences read once are too few steps for the perceptron's average to settle.
    tagger = Crf(Model.load(trained("crf", *("--treebank", TREEBANK) * 10)).parts["parts_of_speech"])
    tags = parts_of_speech(tagger, bare(segment("وكتب الولد درسه.\nخرج من البيت", ARABIC)))
    assert [("ADP", "NOUN", "PUNCT", "VERB")[tag] for tag in tags] == [
        "VERB",
        "NOUN",
        "NOUN",
        "PUNCT",
        "VERB",
        "ADP",
        "NOUN",
    ]


def test_clitics_are_joined_where_the_treebank_has_no_spacing():
    trees = list(read_conllu(TREEBANK))
    assert list(written_words(trees[2], ARABIC)) == [("رجع", "VERB"), ("بكتابها", "NOUN")]


def test_damaged_weights_are_refused(trained):
    model = Model.load(trained("crf"))
    crf = model.parts["crf"]
    for change in ({"labels": crf["labels"] + 100}, {"labels_starts": starts_of(np.ones(3, int))}):
        with pytest.raises(smtdiac.ModelError):
            replace(model, parts=model.parts | {"crf": crf | change}).engine(model.profiles["default"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [(("--window", 4), "--window goes with --system crf"), (("--system", "crf", "--window", 3), "even")],
)
def test_misplaced_flags(tmp_path, flags, message):
    result = run("train", SAMPLES / "train.txt", "-o", tmp_path / "m", *flags)
    assert result.exit_code == 2 and message in result.output
