"""Training the system of Habash and Rambow 2007.

A treebank tells a word's features. So do a corpus's marks, up to the analyses that are marked alike.
"""

import logging
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from smtdiac._arrays import Array, Arrays, starts_of
from smtdiac._progress import progress
from smtdiac.corpus.corpus import Corpus
from smtdiac.corpus.streams import word_streams
from smtdiac.corpus.words import Words
from smtdiac.decoding.listed_forms import distinct_bare
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.lm import kneser_ney
from smtdiac.lm.automaton import compile_model
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN, count_ngrams
from smtdiac.model.material import Material
from smtdiac.model.recipes import Parts
from smtdiac.model.recipes.morph import lexeme_keys, possible_features
from smtdiac.model.trainers.ngram import LETTER_WEIGHTS, profiles_with, train_letters, train_words
from smtdiac.morphology.analyzer import Analysis, installed_analyzer
from smtdiac.morphology.features import ANYTHING
from smtdiac.morphology.treebank_features import words_with_features
from smtdiac.tagging.conllu import Tree
from smtdiac.tagging.crf_attributes import BareText
from smtdiac.tagging.feature_classifiers import train_classifiers
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import segment

_WEIGHTS: Weights = {
    "Unmarked": [0.0],
    "Tagger": [1.2],
    "Mismatches": [0.0],
    "Form": [0.2],
    "Unanalyzed": [-1.5],
    "Respelled": [-5.0],
    "WordModel": [0.45],
    "LexemeModel": [0.3],
}
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    corpus, settings = material.corpus, material.settings
    analyses = analyses_of_forms(corpus)
    parts = train_language_models(material, analyses, settings.word_order)
    parts |= train_letters(corpus, settings.character_order, kneser_ney.estimate)
    parts["classifiers"] = _train_classifiers(corpus, analyses, material.trees, settings.seed)
    return parts, profiles_with(_WEIGHTS | _unknown_weights(corpus) | LETTER_WEIGHTS)


def _unknown_weights(corpus: Corpus) -> Weights:
    """Every partly marked word counted as unknown. A new form must not inherit their frequency."""
    cost = 1 + math.log1p(corpus.form_counts()[~corpus.trusted].sum())
    models = {"UnknownWords": "WordModel", "UnknownLexemes": "LexemeModel"}
    return {name: [round(-cost * _WEIGHTS[model][0], 3)] for name, model in models.items()}


def analyses_of_forms(corpus: Corpus) -> list[list[Analysis]]:
    """For each form, the analyses that have its very marks."""
    analyzer = installed_analyzer()
    words, which = distinct_bare(corpus.spellings, ARABIC)
    by_word = [analyzer.analyses(word) for word in progress(words, "analyzing", " words")]
    forms = zip(corpus.forms, which.tolist(), corpus.trusted.tolist(), strict=True)
    found = [
        [each for each in by_word[word] if trusted and each.form == form] for form, word, trusted in forms
    ]
    counts = corpus.form_counts() * corpus.trusted * corpus.is_word
    share = counts[[bool(each) for each in found]].sum() / counts.sum()
    _log.info("the analyzer has the marked form of %.1f%% of the words", 100 * share)
    return found


def train_language_models(material: Material, analyses: Sequence[list[Analysis]], order: int) -> Parts:
    corpus = material.corpus
    keys, numbers = np.unique(lexeme_keys(_lexemes(corpus, analyses))[corpus.trusted], return_inverse=True)
    ids = np.full(len(corpus.forms), UNKNOWN, np.int32)
    ids[corpus.trusted] = FIRST_WORD + numbers
    ngrams = count_ngrams(word_streams(corpus, ids), FIRST_WORD + len(keys), order)
    lexemes = {"lexemes": {"keys": keys}, "class_model": compile_model(kneser_ney.estimate(ngrams))}
    return train_words(corpus, material.alphabet, order, kneser_ney.estimate) | lexemes


def _lexemes(corpus: Corpus, analyses: Sequence[list[Analysis]]) -> list[str]:
    """Of a form's lexemes, the one that is commonest in the corpus. A form without any is its own."""
    choices = [sorted({each.lexeme for each in found}) for found in analyses]
    totals: dict[str, float] = defaultdict(float)
    for lexemes, count in zip(choices, corpus.form_counts().tolist(), strict=True):
        for lexeme in lexemes:
            totals[lexeme] += count / len(lexemes)
    return [
        max(each, key=totals.__getitem__, default=form)
        for each, form in zip(choices, corpus.forms, strict=True)
    ]


def _train_classifiers(
    corpus: Corpus, analyses: Sequence[list[Analysis]], trees: Sequence[Tree], seed: int
) -> Arrays:
    tagged, tagged_sentences, tagged_masks = _treebank_text(trees)
    marked = corpus.spellings.take(corpus.tokens)
    text = BareText(
        np.concatenate((marked.symbols, tagged.symbols)),
        starts_of(np.concatenate((marked.lengths, tagged.lengths))),
        np.concatenate((corpus.sentence_starts, len(marked) + tagged_sentences[1:])),
    )
    of_forms = np.array([possible_features(each) or ANYTHING for each in analyses], np.uint64)
    masks = np.concatenate((of_forms[corpus.tokens], tagged_masks))
    possible = np.concatenate((_possible(corpus.spellings)[corpus.tokens], _possible(tagged)))
    examples = np.flatnonzero(masks != ANYTHING)
    from_trees = int((examples >= len(marked)).sum())
    _log.info("training classifiers on %s words, %s from treebanks", f"{len(examples):,}", f"{from_trees:,}")
    return train_classifiers(text, possible, masks, examples, seed)


def _possible(tokens: Words) -> Array:
    words, which = distinct_bare(tokens, ARABIC)
    masks = [possible_features(installed_analyzer().analyses(word)) for word in words]
    possible: Array = np.array(masks, np.uint64)[which]
    return possible


def _treebank_text(trees: Sequence[Tree]) -> tuple[Words, Array, Array]:
    """The tokens, the starts of their sentences, and their masks."""
    sentences = [list(words_with_features(tree)) for tree in trees]
    words = [word for sentence in sentences for word in sentence]
    found = segment("\n".join(form for form, _ in words), ARABIC)
    lines = np.cumsum(found.codes == ord("\n"))[found.offsets[found.token_starts[:-1]]]
    masks = np.where(found.is_word(), np.array([mask for _, mask in words], np.uint64)[lines], ANYTHING)
    starts = np.unique(np.searchsorted(lines, starts_of(np.array(list(map(len, sentences)), np.int64))))
    return Words(found.symbols, found.given, found.token_starts), starts, masks.astype(np.uint64)
