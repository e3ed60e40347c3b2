"""Training the post-editor."""

import itertools
import logging
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, ragged, row_sums
from smtdiac._hashing import combine, look_up
from smtdiac.corpus.words import Words
from smtdiac.decoding.postediting.alignment import MISSING, Guided
from smtdiac.decoding.postediting.evidence import learn_evidence
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.lm.counts import FIRST_WORD, UNKNOWN, Counted, count_ngrams, with_sentence_marks
from smtdiac.model.material import Material
from smtdiac.model.model import DEFAULT
from smtdiac.model.recipes import Parts
from smtdiac.model.recipes.postedit import word_keys
from smtdiac.model.trainers import phrase_based
from smtdiac.model.trainers.phrase_based import with_special_words
from smtdiac.phrases.extraction import Phrases, extract_phrases
from smtdiac.phrases.lexicon import Lexicon
from smtdiac.phrases.lookup import form_ids
from smtdiac.phrases.table import compile_phrases

_WEIGHTS: Weights = {
    "RulePhrase": [0.2, 0.0, 0.1, 0.0],  # p(e|f), lex(e|f), p(f|e), lex(f|e)
    "RulePhraseCount": [0.2],
    "RuleLetters": [0.3, 0.6, 0.6, 0.8],
}
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    parts, profiles = phrase_based.train(material)
    _log.info("counting the rule-based system's words")
    corpus = material.corpus
    right = corpus.spellings.take(corpus.tokens)
    rule = replace(right, labels=_rule_labels(right, corpus.sentence_starts, material.rule_outputs))
    trusted = corpus.trusted[corpus.tokens]
    usable = np.repeat(trusted & corpus.is_word[corpus.tokens], right.lengths)
    parts["rule_letters"] = learn_evidence(rule, right.labels, usable, len(corpus.script.labels))

    lexicon = Lexicon(parts["lexicon"])
    forms = form_ids(lexicon, _core.Lexicon(lexicon.arrays, material.alphabet), corpus.spellings)[
        corpus.tokens
    ]
    paired = np.flatnonzero(
        trusted & (forms != UNKNOWN) & (row_sums(rule.labels == MISSING, rule.starts) == 0)
    )
    keys, examples, sources = np.unique(word_keys(rule)[paired], return_index=True, return_inverse=True)
    spelled = rule.take(paired[examples])
    parts["rule_words"] = {
        "keys": keys,
        **ragged("symbols", spelled.symbols, spelled.starts),
        "labels": spelled.labels,
    }
    parts["rule_phrases"] = _phrase_table(material, lexicon, paired, sources, forms[paired] - FIRST_WORD)
    return parts, {DEFAULT: replace(profiles[DEFAULT], weights=[profiles[DEFAULT].weights[0] | _WEIGHTS])}


def _rule_labels(words: Words, sentence_starts: Array, outputs: Sequence[Guided]) -> Array:
    """Preparing the corpus left sentences out, so each finds its rule output by its letters."""

    def sentences(symbols: Array, starts: Array) -> Iterator[tuple[bytes, slice]]:
        return ((symbols[a:b].tobytes(), slice(a, b)) for a, b in itertools.pairwise(starts.tolist()))

    waiting: dict[bytes, deque[Array]] = defaultdict(deque)
    for output in outputs:
        for letters, place in sentences(output.symbols, output.token_starts[output.sentence_starts]):
            waiting[letters].append(output.rule_labels[place])
    labels = np.full(len(words.symbols), MISSING, np.uint8)
    for letters, place in sentences(words.symbols, words.starts[sentence_starts]):
        if found := waiting.get(letters):
            labels[place] = found.popleft()
    return labels


def _phrase_table(
    material: Material, lexicon: Lexicon, tokens: Array, sources: Array, forms: Array
) -> Arrays:
    """The alignment is one to one, so phrase pairs are n-grams of (rule word, right word) pairs."""
    corpus, settings = material.corpus, material.settings
    pairs, numbers = np.unique(sources.astype(np.int64) * len(lexicon.counts) + forms, return_inverse=True)
    source_of, form_of = np.divmod(pairs, len(lexicon.counts))
    stream = np.full(len(corpus.tokens), UNKNOWN, np.int32)
    stream[tokens] = FIRST_WORD + numbers
    counts = count_ngrams(
        [with_sentence_marks(stream, corpus.sentence_starts)],
        FIRST_WORD + len(pairs),
        settings.word_phrase_length,
    )
    forward = extract_phrases(counts, with_special_words(source_of), least_count=settings.least_count)
    phrases = _with_inverse_scores(forward, counts, with_special_words(form_of), settings.least_count)
    choices = with_special_words(lexicon.rank_of_form[form_of])
    return compile_phrases(phrases, choices, int(sources.max(initial=0)) + 1, score_count=4)


def _with_inverse_scores(
    forward: list[Phrases], counts: list[Counted], form_of: Array, least_count: int
) -> list[Phrases]:
    inverse = extract_phrases(counts, form_of, least_count=least_count, most_options=np.iinfo(np.int32).max)
    joined = []
    for ours, theirs in zip(forward, inverse, strict=True):
        keys = combine(*theirs.targets.T)
        order = np.argsort(keys)
        _, places = look_up(keys[order], combine(*ours.targets.T))
        joined.append(ours._replace(scores=np.hstack((ours.scores, theirs.scores[order[places]]))))
    return joined
