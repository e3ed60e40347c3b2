"""The post-editor: the system on both levels, with edges and scores from a rule-based system's output.

Where that output is missing or was never seen, the edges of the bare word remain.
"""

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays
from smtdiac._hashing import combine, look_up, row_keys
from smtdiac.corpus.words import Words
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.postediting.alignment import MISSING, Guided
from smtdiac.decoding.postediting.evidence import LetterEvidence
from smtdiac.decoding.profile import Profile
from smtdiac.model.recipes import Parts, phrase_based
from smtdiac.text.segment import Segments

_LETTER_KINDS = 4  # inside or at the end of a word that is frequent, and the same of one that is rare


def word_keys(words: Words) -> Array:
    return row_keys(combine(words.symbols, words.labels), words.starts)


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    both = phrase_based.assemble(parts, alphabet, profile)
    lexicon, known_words = both.lexicon, parts["rule_words"]["keys"]
    if lexicon is None:
        raise ValueError("it has no lexicon")
    evidence = LetterEvidence(parts["rule_letters"], int(parts["alphabet"]["labels"][0]))
    rare_below = float(profile.settings["open_below"])

    def annotate(segments: Segments) -> Arrays:
        labels = (
            segments.rule_labels if isinstance(segments, Guided) else np.full_like(segments.given, MISSING)
        )
        rule = Words(segments.symbols, labels, segments.token_starts)
        numbers = np.full(len(labels), len(known_words), np.uint32)
        found, places = look_up(known_words, word_keys(rule))
        numbers[rule.starts[found]] = places
        is_rare = np.repeat(lexicon.counts(rule.for_core()) < rare_below, rule.lengths)
        return {
            "rule_words": numbers,
            "letter_scores": evidence.scores(rule),
            "letter_kinds": (2 * is_rare + rule.is_last()).astype(np.uint8),
        }

    sources = [
        *both.sources,
        _core.RulePhrases(parts["rule_phrases"], alphabet, lexicon),
        _core.LetterScores(alphabet, _LETTER_KINDS),
    ]
    names = list(both.names)
    first_feature = names.index("WordModel")
    names[first_feature:first_feature] = ["RulePhrase", "RulePhraseCount", "RuleLetters"]
    return Assembly(lexicon, sources, both.features, names, annotate)
