"""Training the unigram baseline and the hidden Markov models, and the two levels that other systems share."""

import logging
from collections.abc import Callable
from functools import partial

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, take_rows
from smtdiac.corpus.corpus import Corpus
from smtdiac.corpus.streams import word_streams
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.lm.automaton import compile_model
from smtdiac.lm.backoff import BackoffModel
from smtdiac.lm.counts import FIRST_WORD, Counted, count_ngrams, with_sentence_marks
from smtdiac.lm.uniform_backoff import absolute_discount, additive
from smtdiac.model.material import Material
from smtdiac.model.model import DEFAULT
from smtdiac.model.recipes import Parts
from smtdiac.model.trainers.phrase_based import with_special_words
from smtdiac.phrases.extraction import extract_phrases
from smtdiac.phrases.lexicon import build_lexicon
from smtdiac.phrases.table import compile_phrases

Estimator = Callable[[list[Counted]], BackoffModel]

LETTER_WEIGHTS: Weights = {
    "CharacterPhrase": [0.0, 0.0],
    "CharacterPhraseCount": [0.0],
    "Faults": [-15.0],
    "CharacterModel": [1.0],
}
_WORD_WEIGHTS: Weights = {
    "Unmarked": [0.0],
    "Respelled": [-3.0, -7.0],
    "Form": [0.0],
    "WordModel": [1.0],
    "UnknownWords": [0.0],
}
_SMOOTHINGS = {"absolute": absolute_discount, "additive": additive}
_WORDS_AT_ONCE = 3_000_000
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    corpus, settings = material.corpus, material.settings
    estimate = partial(_SMOOTHINGS[settings.smoothing], amount=settings.smoothing_amount)
    if settings.system == "unigram":
        return train_words(corpus, material.alphabet, 1, estimate), profiles_with(_WORD_WEIGHTS)
    parts = train_words(corpus, material.alphabet, settings.word_order, estimate)
    parts |= train_letters(corpus, settings.character_order, estimate)
    return parts, profiles_with(_WORD_WEIGHTS | LETTER_WEIGHTS)


def profiles_with(weights: Weights, **settings: float) -> dict[str, Profile]:
    """The papers search without pruning. These beams are wide enough to come close."""
    return {DEFAULT: Profile([weights], beam=40, threshold=25, margin=10, settings=settings)}


def train_words(corpus: Corpus, alphabet: _core.Alphabet, order: int, estimate: Estimator) -> Parts:
    _log.info("counting words")
    counts = corpus.form_counts() * corpus.trusted
    lexicon, ids = build_lexicon(corpus.spellings, counts[:, None], counts > 0, alphabet)
    ngrams = count_ngrams(word_streams(corpus, ids), FIRST_WORD + len(lexicon.counts), order)
    return {"lexicon": lexicon.arrays, "word_model": compile_model(estimate(ngrams))}


def train_letters(corpus: Corpus, order: int, estimate: Estimator) -> Parts:
    """A model in which each word is a sentence of letters, and the labels that each letter was seen with."""
    _log.info("counting letters")
    script, words = corpus.script, corpus.spellings
    ids = script.units(words.symbols, words.labels) + np.uint16(FIRST_WORD)
    tokens = corpus.tokens[(corpus.trusted & corpus.is_word)[corpus.tokens]]

    def stream(chunk: Array) -> Array:
        letters, starts = take_rows(words.starts, chunk)
        return with_sentence_marks(ids[letters], starts)

    chunks = np.array_split(tokens, len(tokens) // _WORDS_AT_ONCE + 1)
    ngrams = count_ngrams(map(stream, chunks), FIRST_WORD + script.unit_count, order)
    symbols, labels = np.divmod(np.arange(script.unit_count), len(script.labels))
    letters = extract_phrases(ngrams[:1], with_special_words(symbols))
    return {
        "character_phrases": compile_phrases(letters, with_special_words(labels), len(script.symbols)),
        "character_model": compile_model(estimate(ngrams)),
    }
