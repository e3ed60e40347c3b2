"""The system of Habash and Rambow 2007: an edge for each analysis of a word, scored by a classifier for each
morphological feature, and by n-gram models of lexemes and of words.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import xxhash

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, row_of_each
from smtdiac._hashing import look_up
from smtdiac.corpus.corpus import spell, word_faults
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.listed_forms import (
    Forms,
    distinct_bare,
    listing,
    options_of_tokens,
    texts_of,
    tokens_of,
)
from smtdiac.decoding.profile import Profile
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN
from smtdiac.model.recipes import Parts
from smtdiac.model.recipes.ngram import with_letter_model
from smtdiac.morphology.analyzer import Analysis, installed_analyzer
from smtdiac.phrases.lexicon import Lexicon
from smtdiac.tagging.crf_attributes import BareText
from smtdiac.tagging.feature_classifiers import FeatureClassifiers, agreement
from smtdiac.text.arabic import ARABIC
from smtdiac.text.segment import Segments

_UNSEEN_COUNT = 0.2  # what a form that training never saw counts for
_UNMARKED = str.maketrans("", "", ARABIC.marks)
_VALUES = ["Tagger", "Mismatches", "Form", "Unanalyzed", "Respelled"]


def lexeme_keys(lexemes: Iterable[str]) -> Array:
    """A model holds these, and nothing of the analyzer's dictionary."""
    return np.array([xxhash.xxh3_64_intdigest(lexeme.encode()) for lexeme in lexemes], np.uint64)


def possible_features(analyses: Iterable[Analysis]) -> int:
    mask = 0
    for analysis in analyses:
        mask |= analysis.features
    return mask


class _Options:
    def __init__(self, parts: Parts) -> None:
        lexicon = Lexicon(parts["lexicon"])
        self._analyzer, self._classifiers = installed_analyzer(), FeatureClassifiers(parts["classifiers"])
        self._lexemes = parts["lexemes"]["keys"]
        self._counts = np.concatenate((np.zeros(FIRST_WORD), lexicon.counts[:, 0])) + _UNSEEN_COUNT
        self._ids = {form: number for number, form in enumerate(texts_of(lexicon.forms, ARABIC), FIRST_WORD)}
        self._seen: dict[str, list[str]] = defaultdict(list)
        for form in self._ids:
            self._seen[form.translate(_UNMARKED)].append(form)

    def _of_word(self, word: str) -> list[Analysis]:
        """A form that training saw and the analyzer lacks has no features, and is its own lexeme."""
        analyses = self._analyzer.analyses(word)
        known = {analysis.form for analysis in analyses}
        others = (form for form in self._seen.get(word, ()) if form not in known)
        return [*analyses, *(Analysis(form, form, 0, False) for form in others)]

    def _forms(self, analyses: Sequence[Analysis]) -> Forms:
        classes = np.full(len(analyses), UNKNOWN)
        found, places = look_up(self._lexemes, lexeme_keys(each.lexeme for each in analyses))
        classes[found] = FIRST_WORD + places
        ids = np.array([self._ids.get(each.form, UNKNOWN) for each in analyses], np.int64)
        return Forms(spell([each.form for each in analyses], ARABIC), ids, np.arange(len(ids) + 1), classes)

    def annotate(self, segments: Segments) -> Arrays:
        words, which = distinct_bare(tokens_of(segments), ARABIC)
        by_word = list(map(self._of_word, words))
        analyses = [analysis for each in by_word for analysis in each]
        forms = self._forms(analyses)
        kept = np.flatnonzero((forms.words != UNKNOWN) | (word_faults(forms.spellings, ARABIC) == 0))
        options, starts = options_of_tokens(list(map(len, by_word)), kept, which)
        tokens = row_of_each(starts)

        text = BareText(segments.symbols, segments.token_starts, segments.sentence_starts)
        possible = np.array(list(map(possible_features, by_word)), np.uint64)[which]
        masks = np.array([each.features for each in analyses], np.uint64)[options]
        logs, matches = agreement(self._classifiers.probabilities(text, possible), tokens, masks)
        # The classifiers have nothing against a form without features: it ties with the best analysis.
        behind = [_behind_best(values, tokens, len(which)) * (masks != 0) for values in (logs, matches)]
        frequency = _behind_best(np.log(self._counts[forms.words[options]]), tokens, len(which))
        respelled = np.array([each.is_respelled for each in analyses], bool)[options]
        values = np.stack((behind[0], -behind[1], frequency, masks == 0, respelled), axis=1)
        return listing(segments, ARABIC, forms, options, starts, values)


def _behind_best(values: Array, tokens: Array, token_count: int) -> Array:
    best = np.full(token_count, -np.inf, values.dtype)
    np.maximum.at(best, tokens, values)
    behind: Array = values - best[tokens]
    return behind


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    lexicon = _core.Lexicon(parts["lexicon"], alphabet)
    edges = _core.ListedForms(alphabet, width=len(_VALUES), opens=True)
    features = [
        _core.WordModel(parts["word_model"], of_classes=False),
        _core.WordModel(parts["class_model"], of_classes=True),
    ]
    names = ["Unmarked", *_VALUES, "WordModel", "UnknownWords", "LexemeModel", "UnknownLexemes"]
    words = Assembly(lexicon, [edges], features, names, _Options(parts).annotate)
    return with_letter_model(words, parts, alphabet)
