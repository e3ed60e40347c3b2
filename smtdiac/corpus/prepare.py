"""Bringing a corpus to one complete convention, and counting what that leaves out."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from smtdiac._arrays import Array, row_sums
from smtdiac.corpus.completion import complete_forms
from smtdiac.corpus.corpus import Corpus, word_faults
from smtdiac.text import convention
from smtdiac.text.script import IMPOSSIBLE, LACKS_MARK

Report = dict[str, int]

_USABLE_LINE = 0.6  # the least share of trusted words
_CASUAL_RATIO = 8  # a spelling this many times rarer than a twin with hamza or dots is a slip
_WELL_ATTESTED = 20  # occurrences of a spelling in people's marks


def prepare(corpus: Corpus, model_labelled: Collection[int] = ()) -> tuple[Corpus, Report]:
    """The corpus in the house convention, and numbers of words by what became of them.

    `model_labelled` are the sources whose marks came from a model.
    """
    report = {"read": _words(corpus, corpus.is_word)}
    is_arabic = corpus.script.language == "ar"
    corpus = (
        _in_arabic_convention(corpus, model_labelled, report) if is_arabic else _as_marked(corpus, report)
    )

    good, words = corpus.per_sentence(corpus.is_word & corpus.trusted), corpus.per_sentence(corpus.is_word)
    usable = (good > 0) & (good >= _USABLE_LINE * words)
    report["left out: in a mostly unusable line"] = int(good[~usable].sum())
    report["kept"] = int(good[usable].sum())
    corpus = corpus.select(np.flatnonzero(usable))
    return _linked(corpus) if is_arabic else corpus.respell(corpus.forms, corpus.trusted), report


def _as_marked(corpus: Corpus, report: Report) -> Corpus:
    """Where spelling does not show what is missing, only whole lines can be told to be bare."""
    spellings = corpus.spellings
    has_marks = row_sums(spellings.labels, spellings.starts) > 0
    words = corpus.per_sentence(corpus.is_word)
    marked = np.full(len(words), has_marks.any())
    if corpus.script.marks_most_words:
        marked = 2 * corpus.per_sentence(has_marks) >= words
    report["left out: in a bare line"] = int(words[~marked].sum())
    possible = word_faults(spellings, corpus.script) != IMPOSSIBLE
    corpus = replace(corpus, trusted=possible).select(np.flatnonzero(marked))
    report["left out: impossible marks"] = _words(corpus, ~possible)
    return corpus


def _in_arabic_convention(corpus: Corpus, model_labelled: Collection[int], report: Report) -> Corpus:
    corpus = _restyled(corpus)

    faults = word_faults(corpus.spellings, corpus.script)
    forms, whole = complete_forms(corpus, faults)
    report["completed"] = _words(corpus, whole & (faults == LACKS_MARK))
    report["left out: partly marked"] = _words(corpus, ~whole & (faults == LACKS_MARK))
    report["left out: impossible marks"] = _words(corpus, faults == IMPOSSIBLE)
    corpus = corpus.respell(forms, whole)

    casual = corpus.trusted & _casually_spelled(corpus)
    report["left out: casual spelling"] = _words(corpus, casual)
    doubted = np.zeros_like(casual)
    if model_labelled:
        doubted = (
            corpus.trusted & ~casual & _contradicted(corpus, np.isin(corpus.sources, list(model_labelled)))
        )
        report["left out: a model's marks that people's contradict"] = _words(corpus, doubted)
    return replace(corpus, trusted=corpus.trusted & ~casual & ~doubted)


def _words(corpus: Corpus, selected_forms: Array) -> int:
    return int(np.count_nonzero(selected_forms[corpus.tokens]))


def _restyled(corpus: Corpus) -> Corpus:
    forms = np.array(corpus.forms, object)
    forms[corpus.is_word] = convention.to_house_style(forms[corpus.is_word].tolist())
    return corpus.respell(forms.tolist(), corpus.trusted)


def _casually_spelled(corpus: Corpus) -> Array:
    """Forms that leave out a hamza. They must not hide the proper spelling from a look-up."""
    script, spellings = corpus.script, corpus.spellings
    folded = script.casual_symbols[spellings.symbols]
    is_alef = script.symbol_set("ا")[folded]
    twins = spellings.group_by(script.units(folded, spellings.labels * ~is_alef))
    care = np.add.reduceat(folded != spellings.symbols, spellings.starts[:-1], dtype=np.int64)
    counts = corpus.form_counts() * corpus.trusted
    most_care = np.zeros(len(twins), np.int64)
    np.maximum.at(most_care, twins, care * (counts > 0))
    careful = care == most_care[twins]
    proper_counts = np.bincount(twins, counts * careful)[twins]
    rare_twin: Array = ~careful & (proper_counts >= _CASUAL_RATIO * counts)
    rare_twin |= np.array([convention.omits_hamza(form) for form in corpus.forms], bool)
    return rare_twin


def _contradicted(corpus: Corpus, by_model: Array) -> Array:
    """Forms with a stem that people never gave a common spelling, and the model only now and then."""
    bare, stems = corpus.bare_words_and_stems()
    human, model = (
        corpus.form_counts(~by_model) * corpus.trusted,
        corpus.form_counts(by_model) * corpus.trusted,
    )
    contradicted: Array = (
        (np.bincount(stems, human)[stems] == 0)
        & (np.bincount(bare, human)[bare] >= _WELL_ATTESTED)
        & (2 * np.bincount(stems, model)[stems] < np.bincount(bare, model)[bare])
    )
    return contradicted


def _linked(corpus: Corpus) -> Corpus:
    """Put the linking vowel for a sukun before a silent alef."""
    forms, tokens = list(corpus.forms), corpus.tokens.copy()
    silent = np.array([convention.starts_with_silent_alef(form) for form in forms], bool)
    article = np.array([convention.starts_with_article(form) for form in forms], bool)
    closed = np.array([convention.ends_with_sukun(form) for form in forms], bool) & corpus.trusted
    before_alef = closed[tokens[:-1]] & (silent & (corpus.trusted | article))[tokens[1:]]
    before_alef[corpus.sentence_starts[1:-1] - 1] = False
    places = np.flatnonzero(before_alef)
    cases, which = np.unique(
        2 * tokens[places].astype(np.int64) + article[tokens[places + 1]], return_inverse=True
    )
    tokens[places] = len(forms) + which
    forms += [convention.linked_form(forms[case // 2], bool(case % 2)) for case in cases.tolist()]
    trusted = np.concatenate((corpus.trusted, np.ones(len(cases), bool)))
    return replace(corpus, tokens=tokens).respell(forms, trusted)
