"""The core's quantized networks against torch's."""

from dataclasses import replace

import numpy as np
import pytest
from support import FULL, SAMPLES

from smtdiac import Diacritizer, InputError, _core, strip
from smtdiac._arrays import row_of_each
from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.words import Words
from smtdiac.model.model import Model
from smtdiac.morphology.stemmer import split_words
from smtdiac.tagging.examples import NO_TARGET, Batch, make_examples, slot_labels
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import segment

torch = pytest.importorskip("torch", reason="training the networks needs torch")
from smtdiac.tagging import context_network, letter_tagger  # noqa: E402

LINES = (SAMPLES / "train.txt").read_text("utf-8").splitlines()


@pytest.fixture(scope="module")
def model(trained):
    return Model.load(trained(*FULL))


@pytest.fixture(scope="module")
def examples(model):
    corpus = read_corpus([LINES], ARABIC)
    return make_examples(
        corpus, np.zeros(len(LINES), np.int8), np.full(len(LINES), 40.0), model.parts["stemmer"]
    )


def hypotheses(model, text, feature, **settings):
    """Many markings of one sentence, each with the sum of a feature's values."""
    profile = model.profiles["default"]
    engine = model.engine(replace(profile, margin=99, threshold=99, settings=profile.settings | settings))
    segments = segment(text, ARABIC)
    lists = engine.lists(segments, 60, domain=0)
    for units, values in zip(lists.units.reshape(len(lists.scores), -1), lists.values, strict=True):
        if (units // len(ARABIC.labels) == segments.symbols).all():
            yield (
                Words(segments.symbols, ARABIC.label_of_unit[units], segments.token_starts),
                sum(engine.named(values)[feature]),
            )


@pytest.mark.parametrize("with_marks", [False, True])
def test_the_context_network_agrees_with_torch(model, examples, with_marks):
    # Large random weights make every layer count, as a few steps of training would not.
    torch.manual_seed(0)
    network = context_network.ContextNetwork(examples.row_count, len(ARABIC.labels))
    with torch.no_grad():
        for weights in (network.embeddings.table, *network.parameters()):
            weights.normal_(std=0.11)
        network.given.mul_(4)
        network.output.weight.mul_(2)
    arrays = context_network.network_arrays(network, examples.keys, ARABIC, 0)
    first, end = examples.corpus.sentence_starts[37:39]
    text = strip(LINES[37]).replace("سأل", "سَألَ" if with_marks else "سأل")
    segments = segment(text, ARABIC)
    given = slot_labels(Words(segments.symbols, segments.given, segments.token_starts))
    batch = Batch(
        examples.rows[:1, examples.corpus.tokens[first:end]], None, np.zeros(1), given[None] % NO_TARGET
    )
    with torch.no_grad():
        logits = network(batch)[:, 0].numpy()

    ours, theirs = [], []
    for words, value in hypotheses(replace(model, parts=model.parts | {"network": arrays}), text, "Network"):
        labels = slot_labels(words)
        ours.append(value)
        theirs.append(logits[*np.nonzero(labels != NO_TARGET), labels[labels != NO_TARGET]].sum())
    # The core skips words that have no choice, so only differences compare.
    assert np.ptp(theirs) > 4
    rounding = np.abs(np.array(ours) - np.mean(ours) - (np.array(theirs) - np.mean(theirs))) / np.ptp(theirs)
    assert rounding.mean() < 0.02
    assert rounding.max() < 0.06


def test_the_letter_tagger_agrees_with_torch(model):
    stemmer, known = model.parts["stemmer"], _core.Lexicon(model.parts["lexicon"], model.alphabet)
    relatives = _core.Relatives(
        letter_tagger.relative_arrays(ARABIC), model.alphabet, known, _core.Stemmer(stemmer)
    )
    corpus = read_corpus([[*LINES, "وَبِمَكْتَبَتِهِ"]], ARABIC)
    forms = corpus.spellings
    letters = letter_tagger.read_letters(forms, stemmer, relatives, ARABIC)
    tagger = letter_tagger.train_letter_tagger(
        letters, np.ones(len(forms)), len(ARABIC.labels), relatives.hint_count(), 0, None
    )
    arrays = letter_tagger.tagger_arrays(tagger, letters.keys, ARABIC)
    places = row_of_each(forms.starts) == corpus.tokens[-1]
    assert letters.hints[places].any()

    found = list(hypotheses(replace(model, parts=model.parts | {"tagger": arrays}), "وبمكتبته", "Tagger"))
    assert len(found) > 5
    for word, value in found:
        history = letter_tagger.read_letters(word, stemmer, relatives, ARABIC).history
        with torch.no_grad():
            scores = tagger(letters.rows[places], letters.hints[places], history).log_softmax(-1).numpy()
        assert value == pytest.approx(scores[np.arange(len(scores)), word.labels].sum(), rel=0.04, abs=0.1)


def test_a_resumed_run_equals_an_unbroken_one(examples, tmp_path, monkeypatch):
    def weights(tokens, path, seed=0):
        network = context_network.train_context_network(examples, tokens, seed, path)
        return np.concatenate([network.embeddings.table.ravel(), network.output.weight.detach().ravel()])

    def save_and_stop(self, step):
        save(self, step)
        raise KeyboardInterrupt

    unbroken, save = weights(20_000, None), context_network.Checkpoint.save
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(context_network, "_STEPS_PER_CHECKPOINT", 2)
        patch.setattr(context_network.Checkpoint, "save", save_and_stop)
        weights(20_000, tmp_path / "run.npz")
    assert np.array_equal(weights(20_000, tmp_path / "run.npz"), unbroken)
    with pytest.raises(InputError, match="other settings"):
        weights(20_000, tmp_path / "run.npz", seed=1)


def test_all_vector_instructions_give_the_same_numbers(monkeypatch):
    text = strip("\n".join(LINES)) + " استقبل الرئيس فرانكنشتاين وزيرة الخارجية بالكمبيوترات"
    results = []
    for name in _core.kernel_names():
        monkeypatch.setenv("SMTDIAC_KERNELS", name)
        results.append(Diacritizer.load().analyze(text))
    assert _core.kernel_names()[-1] == "portable"
    assert all(result == results[-1] for result in results)


def test_the_stemmer_prefers_the_core_that_more_words_share():
    segments = segment("كتاب وبكتابهم كالبيت", ARABIC)
    splits = split_words(
        Model.load().parts["stemmer"], Words(segments.symbols, segments.given, segments.token_starts)
    )
    assert list(zip(splits.core_start, splits.core_end, strict=True)) == [(0, 4), (2, 6), (3, 6)]
