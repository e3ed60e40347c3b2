"""Training the full system."""

import logging
from pathlib import Path

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, threshold_for
from smtdiac._extras import require
from smtdiac.corpus.domains import Domain
from smtdiac.corpus.streams import word_streams
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.lm.automaton import BYTES_PER_NGRAM, BYTES_PER_WORD, compile_model
from smtdiac.lm.counts import FIRST_WORD, count_ngrams
from smtdiac.lm.kneser_ney import estimate
from smtdiac.model.material import Material
from smtdiac.model.model import DEFAULT, FAST
from smtdiac.model.recipes import Parts
from smtdiac.morphology.classes import learn_classes
from smtdiac.morphology.endings import learn_endings
from smtdiac.morphology.stemmer import learn_stemmer
from smtdiac.phrases.lexicon import BYTES_PER_FORM, BYTES_PER_TYPE, Lexicon, build_lexicon
from smtdiac.tagging.examples import make_examples

_CLASS_ORDER = 4
_BYTES_PER_TRIGRAM = 15.9  # fewer of a pruned word model's n-grams are contexts than of other models'
_NETWORK_PASSES = 3
_MODEL_LABELLED_SHARE = 0.25  # of the network's vector for modern text
_WORTH = np.array([1.0, 4.0, 2.0])  # of an occurrence in each domain, when pruning: modern text is scarce
_LEXICON_SHARE, _CLASS_MODEL_SHARE = 0.2, 0.08  # of the size; the word model takes what is left
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    require("torch", "train")
    corpus, megabytes = material.corpus, material.settings.megabytes
    size = np.inf if megabytes is None else 1e6 * megabytes
    counts = np.stack(
        [corpus.form_counts(material.domains == domain) * corpus.trusted for domain in Domain], axis=1
    )
    words = corpus.spellings.take(np.flatnonzero(corpus.trusted & corpus.is_word))
    stemmer = learn_stemmer(
        words.take(np.unique(words.group_by(words.symbols), return_index=True)[1]), corpus.script
    )
    lexicon, ids = train_lexicon(material, counts, _LEXICON_SHARE * size)
    parts = {
        "stemmer": stemmer,
        "lexicon": lexicon.arrays,
        "endings": learn_endings(words, stemmer, corpus.script),
        "network": train_network(material, stemmer),
        "tagger": train_tagger(material, counts, lexicon, stemmer),
        **train_class_models(material, counts, stemmer, _CLASS_MODEL_SHARE * size),
    }
    size -= corpus.script.pair_faults.nbytes + sum(
        array.nbytes for part in parts.values() for array in part.values()
    )
    parts["word_model"] = train_word_model(material, lexicon, ids, size)
    return parts, starting_profiles(bool((material.domains != Domain.CLASSICAL).any()))


def _limit(size: float, bytes_each: float) -> int | None:
    return None if size == np.inf else max(0, int(size / bytes_each))


def _checkpoint(material: Material, name: str) -> Path | None:
    return None if material.checkpoints is None else material.checkpoints / f"{name}.npz"


def train_lexicon(material: Material, counts: Array, size: float) -> tuple[Lexicon, Array]:
    words = material.corpus.spellings
    worth = counts @ _WORTH
    types = words.group_by(words.symbols)
    # A rare form of a frequent word is as often a slip as a find, and new endings can make it again.
    worth = worth * (worth / np.maximum(np.bincount(types, worth)[types], 1)) ** 0.15
    bytes_per_form = 0.58 * BYTES_PER_TYPE + BYTES_PER_FORM + 2 * len(Domain)
    return build_lexicon(
        words, counts, worth > max(0, threshold_for(worth, _limit(size, bytes_per_form))), material.alphabet
    )


def train_network(material: Material, stemmer: Arrays) -> Arrays:
    from smtdiac.tagging.context_network import network_arrays, train_context_network

    corpus, settings = material.corpus, material.settings
    repeats = np.array([source.repeats for source in material.sources], float)[corpus.sources]
    examples = make_examples(corpus, material.domains, repeats, stemmer)
    tokens = settings.network_tokens or int(_NETWORK_PASSES * repeats @ np.diff(corpus.sentence_starts))
    network = train_context_network(examples, tokens, settings.seed, _checkpoint(material, "network"))
    people, model = (
        bool((material.domains == domain).any()) for domain in (Domain.MODERN, Domain.MODEL_LABELLED)
    )
    return network_arrays(
        network, examples.keys, corpus.script, _MODEL_LABELLED_SHARE if people and model else model
    )


def train_tagger(material: Material, counts: Array, lexicon: Lexicon, stemmer: Arrays) -> Arrays:
    from smtdiac.tagging.letter_tagger import (
        read_letters,
        relative_arrays,
        tagger_arrays,
        train_letter_tagger,
    )

    corpus, alphabet = material.corpus, material.alphabet
    rows = np.flatnonzero(corpus.is_word & counts.any(axis=1))
    words = corpus.spellings.take(rows)
    known = _core.Lexicon(lexicon.arrays, alphabet)
    relatives = _core.Relatives(relative_arrays(corpus.script), alphabet, known, _core.Stemmer(stemmer))
    letters = read_letters(words, stemmer, relatives, corpus.script)
    # Each bare word counts about once, and its forms share that by their frequency.
    types, occurrences = words.group_by(words.symbols), counts[rows].sum(axis=1)
    weights = occurrences / np.bincount(types, occurrences)[types] ** 0.85
    labels, checkpoint = len(corpus.script.labels), _checkpoint(material, "tagger")
    tagger = train_letter_tagger(
        letters, weights, labels, relatives.hint_count(), material.settings.seed, checkpoint
    )
    return tagger_arrays(tagger, letters.keys, corpus.script)


def train_class_models(material: Material, counts: Array, stemmer: Arrays, size: float) -> Parts:
    _log.info("counting word classes")
    table, classes, vocabulary = learn_classes(material.corpus.spellings, counts @ _WORTH, stemmer)
    parts = {"classes": table}
    classical = material.domains == Domain.CLASSICAL
    for name, sentences in (("class_model", classical), ("modern_class_model", ~classical)):
        if sentences.any():
            streams = word_streams(material.corpus.select(np.flatnonzero(sentences)), classes)
            ngrams = count_ngrams(streams, vocabulary, _CLASS_ORDER)
            parts[name] = compile_model(estimate(ngrams, _limit(size / 2, BYTES_PER_NGRAM)))
    return parts


def train_word_model(material: Material, lexicon: Lexicon, ids: Array, size: float) -> Arrays:
    _log.info("counting words")
    counts = lexicon.counts.sum(axis=1)
    ngrams = count_ngrams(
        word_streams(material.corpus, ids), FIRST_WORD + len(counts), material.settings.word_order
    )
    # Context only matters next to a word that has a choice of forms.
    shares = counts / np.bincount(lexicon.type_of_form, counts)[lexicon.type_of_form]
    ambiguity = 1 - np.bincount(lexicon.type_of_form, shares**2)[lexicon.type_of_form]
    values = np.concatenate((np.zeros(FIRST_WORD), ambiguity)) + 0.03
    return compile_model(
        estimate(ngrams, _limit(size - BYTES_PER_WORD * len(counts), _BYTES_PER_TRIGRAM), values)
    )


def starting_profiles(has_modern: bool) -> dict[str, Profile]:
    """On a scale that makes scores about log-probabilities, which tuning keeps."""

    def weights(modern: bool, network: bool) -> Weights:
        classes = 0.15 if network else 0.45
        found: Weights = {
            "Unmarked": [-5.0],
            "Respelled": [-0.3, -4.0],
            "Classical": [0.0, 0.0] if network or modern else [0.2, 0.1],
            "Modern": [0.03, 0.25] if modern else [0.0, 0.0],
            "ModelLabelled": [0.0 if network else 0.3, 0.25] if modern else [0.0, 0.0],
            "Tagger": [0.75, 0.2 if network else 0.5],
            "Tagged": [-0.3 if network else -1.5],
            "NewEnding": [-1.2 if network or modern else -2.2],
            "ForeignName": [1.7, 0.8, 1.7] if modern else [0.0, 0.0, 0.0],
            "ClassPrior": [-0.6 * classes if network else -classes],
            "ClassModel": [0.0 if modern else classes, 0.0],
            "WordModel": [(0.12 if modern else 0.27) * (1 if network else 1.15)],
            "UnknownWords": [(-1.0 if modern else -2.4) * (1 if network else 1.5)],
        }
        if has_modern:
            found["ModernClassModel"] = [classes if modern else 0.0, 0.0]
        return found | {"Network": [0.3 if modern else 0.2, 0.65]} if network else found

    domains = [False, True][: 1 + has_modern]
    settings = {"smoothing": 0.2, "rare_below": 3, "complete_above": 300, "tagger_beam": 8}
    quick = settings | {"rare_below": 1, "complete_above": 30, "tagger_beam": 3}
    return {
        DEFAULT: Profile([weights(modern, True) for modern in domains], 4, 2.5, 3.5, settings),
        FAST: Profile([weights(modern, False) for modern in domains], 3, 1.8, 2.2, quick),
    }
