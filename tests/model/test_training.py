import gzip
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import FULL, SAMPLES, run

import smtdiac
from smtdiac.evaluation.measures import score, word_errors
from smtdiac.model.dev_set import DevSet
from smtdiac.model.model import Model

TRAIN, DEV = ((SAMPLES / name).read_text("utf-8").splitlines() for name in ("train.txt", "dev.txt"))
RECIPES = pytest.mark.parametrize(
    "recipe", [("word",), ("char",), ("both",), FULL], ids=lambda recipe: recipe[0]
)


def error_rate(path, lines):
    return score(lines, smtdiac.Diacritizer.load(path).diacritize_many(map(smtdiac.strip, lines))).wer


@RECIPES
def test_a_system_learns_its_training_text(trained, recipe):
    assert error_rate(trained(*recipe), TRAIN) < 6


def test_only_the_character_level_marks_an_unseen_word(trained):
    marked = {
        system: smtdiac.Diacritizer.load(trained(system)).diacritize("في المطبخة")
        for system in ("word", "both")
    }
    assert marked["word"] == "فِي المطبخة"
    assert marked["both"].startswith("فِي الْمَ")
    assert marked["both"].endswith("َةِ")


@RECIPES
def test_a_list_starts_with_the_output_and_its_scores_are_the_weighted_features(trained, recipe):
    model = Model.load(trained(*recipe))
    engine, segments = model.engine(model.profiles["default"]), DevSet(DEV, model.script).segments
    lists = engine.lists(segments, 20, domain=0)
    firsts = [lists.units[lists.unit_starts[row] : lists.unit_starts[row + 1]] for row in lists.starts[:-1]]
    assert np.concatenate(firsts).tolist() == engine.decode(segments, 0).tolist()
    assert lists.values @ engine.flat(engine.profile.weights[0]) == pytest.approx(lists.scores, abs=2e-3)


def test_tuning_counts_errors_as_evaluate_does(trained):
    model = Model.load(trained("char"))
    dev = DevSet(DEV, model.script)
    wrong = dev.wrong_tokens(model.engine(model.profiles["default"]).decode(dev.segments))[dev.is_word]
    marked = smtdiac.Diacritizer.load(trained("char")).diacritize_many(map(smtdiac.strip, DEV))
    assert wrong.tolist() == [each for pair in zip(DEV, marked, strict=True) for each in word_errors(*pair)]
    assert wrong.any()


def test_tune_mends_bad_weights(tiny_model, tmp_path):
    model = Model.load(tiny_model)
    model.profiles["default"].weights[0].update(WordModel=[0.01], CharacterModel=[0.01], Form=[-0.5])
    model.save(tmp_path / "bad")
    result = run("tune", "--model", tmp_path / "bad", "--dev", SAMPLES / "dev.txt", "-o", tmp_path / "tuned")
    after = error_rate(tmp_path / "tuned", DEV)
    assert after < 0.6 * error_rate(tmp_path / "bad", DEV)
    assert f"WER {after:.2f}%" in result.stderr


def test_training_is_repeatable_whatever_the_encoding(tiny_model, tmp_path):
    (tmp_path / "train.txt").write_bytes(gzip.compress("\r\n".join(TRAIN).encode("utf-16")))
    assert run("train", tmp_path / "train.txt", "-o", tmp_path / "m").exit_code == 0
    assert (tmp_path / "m").read_bytes() == tiny_model.read_bytes()


@pytest.mark.parametrize(
    "flags", [("--char-order", 10, "--word-order", 1), ("--min-count", 99), ("--char-phrase", 1)]
)
def test_extreme_settings_still_give_a_model(trained, flags):
    assert error_rate(trained("both", *flags), TRAIN) < 12


def test_size_prunes_the_model(tmp_path):
    random, words = np.random.default_rng(0), " ".join(TRAIN).split()
    (tmp_path / "text").write_text(
        "\n".join(" ".join(random.choice(words, 12)) for _ in range(3000)), "utf-8"
    )
    for name, flags in (("whole", ()), ("pruned", ("--size", 1.5))):
        assert run("train", tmp_path / "text", "-o", tmp_path / name, *flags).exit_code == 0
    assert (tmp_path / "whole").stat().st_size > 3e6
    assert 1e6 < (tmp_path / "pruned").stat().st_size <= 1.5e6


@pytest.mark.parametrize(
    ("text", "cause"), [("", "no words"), ("plain English\n", "no words"), ("ذهب الولد إلى البيت\n", "bare")]
)
def test_a_useless_corpus_is_refused(tmp_path, text, cause):
    (tmp_path / "text").write_text(text, "utf-8")
    result = run("train", tmp_path / "text", "-o", tmp_path / "m")
    assert (result.exit_code, cause in result.stderr, (tmp_path / "m").exists()) == (1, True, False)


def test_mistakes_are_caught_before_training(tmp_path):
    corpus, bare = shutil.copy(SAMPLES / "train.txt", tmp_path), tmp_path / "bare"
    bare.write_text(smtdiac.strip(DEV[0]), "utf-8")
    for flags, cause in (
        (("-o", corpus), "overwrite"),
        (("-o", tmp_path / "no" / "m"), "does not exist"),
        (("-o", tmp_path / "m", "--dev", bare), "no marked words"),
    ):
        result = run("train", corpus, *flags)
        assert (result.exit_code, cause in result.stderr, "words read" in result.stderr) == (1, True, False)


@RECIPES
def test_a_line_is_marked_alike_whatever_came_before_and_on_any_thread(trained, recipe):
    lines = [smtdiac.strip(line) for line in DEV + TRAIN[:8]]
    alone = [smtdiac.Diacritizer.load(trained(*recipe)).diacritize(line) for line in lines]
    shared = pickle.loads(pickle.dumps(smtdiac.Diacritizer.load(trained(*recipe))))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(shared.diacritize, lines * 5)) == alone * 5
    assert shared.diacritize_many(["", *lines * 70, "a\nb\n"], jobs=2) == ["", *alone * 70, "a\nb\n"]


def test_a_pickle_refuses_another_model(trained, tmp_path):
    path = shutil.copy(trained("word"), tmp_path / "m")
    pickled = pickle.dumps(smtdiac.Diacritizer.load(path))
    Model.load(trained("char")).save(path)
    with pytest.raises(smtdiac.ModelError, match="not the model"):
        pickle.loads(pickled)
