"""Training the system of Nelken and Shieber 2005."""

import logging
from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from smtdiac._arrays import starts_of, take_rows
from smtdiac.corpus.corpus import Corpus
from smtdiac.decoding.profile import Profile
from smtdiac.lm import katz
from smtdiac.model.material import Material
from smtdiac.model.recipes import Parts
from smtdiac.model.trainers.ngram import LETTER_WEIGHTS, profiles_with, train_letters, train_words
from smtdiac.morphology.clitics import separate
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter

_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    corpus, settings = material.corpus, material.settings
    tokens = with_clitics_apart(corpus) if settings.clitics else corpus
    parts = train_words(tokens, material.alphabet, settings.word_order, katz.estimate)
    weights = {"Unmarked": [0.0], "Respelled": [-5.0], "WordModel": [1.0], "UnknownWords": [0.0]}
    if settings.letter_model:
        parts |= train_letters(corpus, settings.character_order, katz.estimate)
        weights |= LETTER_WEIGHTS
    return parts, profiles_with(weights, clitics=float(settings.clitics))


def with_clitics_apart(corpus: Corpus) -> Corpus:
    _log.info("separating clitics")
    pieces = [[form] for form in corpus.forms]
    words = np.flatnonzero(corpus.trusted & corpus.is_word).tolist()
    for word, found in zip(words, separate([to_buckwalter(corpus.forms[i]) for i in words]), strict=True):
        pieces[word] = list(map(from_buckwalter, found.tokens()))

    numbers: dict[tuple[str, bool], int] = defaultdict(count().__next__)
    by_form = zip(pieces, corpus.trusted.tolist(), strict=True)
    numbered = np.array([numbers[piece, trusted] for each, trusted in by_form for piece in each], np.int32)
    places, starts = take_rows(starts_of(np.array(list(map(len, pieces)))), corpus.tokens)
    return replace(
        corpus,
        forms=[form for form, _ in numbers],
        trusted=np.array([trusted for _, trusted in numbers], bool),
        tokens=numbered[places],
        sentence_starts=starts[corpus.sentence_starts],
    )
