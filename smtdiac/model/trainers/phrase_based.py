"""Training the word and character levels."""

import logging

import numpy as np

from smtdiac._arrays import Array, threshold_for
from smtdiac.corpus.streams import character_streams, word_streams
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.lm.automaton import BYTES_PER_NGRAM, BYTES_PER_WORD, compile_model
from smtdiac.lm.counts import FIRST_WORD, count_ngrams
from smtdiac.lm.kneser_ney import estimate
from smtdiac.model.material import Material
from smtdiac.model.model import DEFAULT
from smtdiac.model.recipes import Parts
from smtdiac.phrases.extraction import NO_SOURCE, extract_phrases
from smtdiac.phrases.lexicon import BYTES_PER_FORM, BYTES_PER_TYPE, build_lexicon
from smtdiac.phrases.table import BYTES_PER_PAIR, compile_phrases

_WORD_WEIGHTS: Weights = {
    "Unmarked": [-5.0],
    "Respelled": [-3.0, -7.0],
    "Form": [0.2],
    "WordPhrase": [0.3, 0.0],
    "WordPhraseCount": [0.3],
    "WordModel": [0.7],
    "UnknownWords": [-6.0],
}
_CHARACTER_WEIGHTS: Weights = {
    "CharacterPhrase": [0.3, 0.0],
    "CharacterPhraseCount": [-0.3],
    "Faults": [-15.0],
    "CharacterModel": [0.7],
}
_OPEN_BELOW = 3  # character edges also spell words seen less often
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    system, megabytes = material.settings.system, material.settings.megabytes
    size = (
        None if megabytes is None else max(0.0, 1e6 * megabytes - material.corpus.script.pair_faults.nbytes)
    )
    parts: Parts = {}
    weights: Weights = {}
    if system != "char":
        parts |= train_word_level(material, _share(size, 1 if system == "word" else 0.75))
        weights |= _WORD_WEIGHTS
    if system != "word":
        parts |= train_character_level(material, _share(size, 1 if system == "char" else 0.25))
        weights |= _CHARACTER_WEIGHTS
    settings = {"open_below": 0.0 if system == "word" else _OPEN_BELOW}
    return parts, {DEFAULT: Profile([weights], beam=8, threshold=6, margin=4, settings=settings)}


def _share(size: float | None, share: float) -> int | None:
    return None if size is None else int(size * share)


def with_special_words(values: Array) -> Array:
    """Values by form or unit, as values by a language model's id."""
    return np.concatenate((np.full(FIRST_WORD, NO_SOURCE, np.int32), values.astype(np.int32)))


def train_word_level(material: Material, size: int | None) -> Parts:
    _log.info("counting words")
    corpus, settings = material.corpus, material.settings
    counts = corpus.form_counts() * corpus.trusted
    bytes_per_form = 0.6 * BYTES_PER_TYPE + BYTES_PER_FORM + 2 + BYTES_PER_WORD
    kept = counts > max(0, threshold_for(counts, _share(size, 0.5 / bytes_per_form)))
    lexicon, ids = build_lexicon(corpus.spellings, counts[:, None], kept, material.alphabet)
    if size is not None:
        size = max(0, size - int(bytes_per_form * kept.sum()))

    order = max(settings.word_order, settings.word_phrase_length)
    ngrams = count_ngrams(word_streams(corpus, ids), FIRST_WORD + len(lexicon.counts), order)
    phrases = extract_phrases(
        ngrams[: settings.word_phrase_length],
        with_special_words(lexicon.type_of_form),
        least_count=settings.least_count,
        limit=_share(size, 0.1 / BYTES_PER_PAIR),
    )
    del ngrams[settings.word_order :]
    return {
        "lexicon": lexicon.arrays,
        # The lexicon holds the phrases of one word.
        "word_phrases": compile_phrases(
            phrases[1:], with_special_words(lexicon.rank_of_form), lexicon.type_count
        ),
        "word_model": compile_model(estimate(ngrams, _share(size, 0.9 / BYTES_PER_NGRAM))),
    }


def train_character_level(material: Material, size: int | None) -> Parts:
    _log.info("counting characters")
    script, settings = material.corpus.script, material.settings
    order = max(settings.character_order, settings.character_phrase_length)
    ngrams = count_ngrams(character_streams(material.corpus), FIRST_WORD + script.unit_count, order)
    symbols, labels = np.divmod(np.arange(script.unit_count), len(script.labels))
    phrases = extract_phrases(
        ngrams[: settings.character_phrase_length],
        with_special_words(symbols),
        least_count=settings.least_count,
        limit=_share(size, 0.3 / BYTES_PER_PAIR),
    )
    del ngrams[settings.character_order :]
    return {
        "character_phrases": compile_phrases(phrases, with_special_words(labels), len(script.symbols)),
        "character_model": compile_model(estimate(ngrams, _share(size, 0.7 / BYTES_PER_NGRAM))),
    }
