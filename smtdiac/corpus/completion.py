"""Completing partly marked words from the way the rest of the corpus marks them."""

from collections import defaultdict

import numpy as np

from smtdiac._arrays import Array
from smtdiac.corpus.corpus import Corpus, spell, word_faults
from smtdiac.text import convention
from smtdiac.text.script import LACKS_MARK, WELL_FORMED

_DOMINANT_SHARE = 0.95  # of the complete forms that fit a word's marks
_CAREFUL_LINE = 0.8  # the share of complete words in a line whose gaps are likely to be meant


def complete_forms(corpus: Corpus, faults: Array) -> tuple[list[str], Array]:
    """The forms, with those that lack marks completed where that is safe, and which are now whole."""
    forms, whole = list(corpus.forms), faults == WELL_FORMED
    counts = corpus.form_counts().tolist()
    words = corpus.per_sentence(corpus.is_word)
    careful = corpus.per_sentence(corpus.is_word & whole) + 1 >= _CAREFUL_LINE * words
    careful_counts = corpus.form_counts(careful & (words > 3)).tolist()

    spellings = corpus.spellings
    starts = spellings.starts.tolist()
    letter_bytes, mark_bytes = (
        spellings.symbols.tobytes(),
        corpus.script.label_bits[spellings.labels].tobytes(),
    )
    partial = np.flatnonzero(faults == LACKS_MARK).tolist()

    def letters(form: int) -> bytes:
        return letter_bytes[starts[form] : starts[form + 1]]

    def marks(form: int) -> int:
        return int.from_bytes(mark_bytes[2 * starts[form] : 2 * starts[form + 1]])

    needed = set(map(letters, partial))
    readings = defaultdict(list)
    for form in np.flatnonzero(whole).tolist():
        if letters(form) in needed:
            readings[letters(form)].append((counts[form], form, marks(form)))

    guesses = {}
    with_long_vowels = convention.with_vowels_before_long_ones([forms[form] for form in partial])
    for form, lengthened in zip(partial, with_long_vowels, strict=True):
        given = marks(form)
        fitting = [reading for reading in readings[letters(form)] if reading[2] & given == given]
        total = sum(count for count, _, _ in fitting)
        habitual = careful_counts[form] > total and not convention.lacks_suffix_vowel(forms[form], total > 0)
        if habitual and len(forms[form]) == 1:
            whole[form] = True  # an abbreviation
        elif fitting and not habitual and max(fitting)[0] >= _DOMINANT_SHARE * total:
            forms[form], whole[form] = forms[max(fitting)[1]], True
        elif given and habitual:
            guesses[form] = convention.with_sukun_in_gaps(lengthened)
        elif given:
            guesses[form] = lengthened

    guessed_faults = word_faults(spell(list(guesses.values()), corpus.script), corpus.script)
    for (form, guess), fault in zip(guesses.items(), guessed_faults.tolist(), strict=True):
        if fault == WELL_FORMED:
            forms[form], whole[form] = guess, True
    return forms, whole
