"""Splitting words into prefix, core and suffix, learnt from a word list alone.

Of the splits that the affix lists allow, a word takes the one whose core most other words can have too:
كتاب keeps its first letter, because far more words hold كتاب than تاب.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, number, number_distinct, ragged, starts_of, view_of
from smtdiac._key_table import build_key_table
from smtdiac.corpus.words import Words
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.script import Script

_PRONOUNS = "h hA hm hmA hn k km kmA kn y nA"
_PREFIXES = [
    conjunction + particle
    for conjunction in ("", "w", "f")
    for particle in ("", "b", "k", "l", "Al", "bAl", "kAl", "ll")
]
_SUFFIXES = [
    *(
        "",
        *[
            "p",
            "At",
            "wn",
            "yn",
            "An",
            "wA",
            "A",
            "t",
            "ny",
            "yp",
            "yAt",
            "yA",
            "ywn",
            "yyn",
            "tAn",
            "tyn",
            "tm",
        ],
    ),
    *(ending + pronoun for ending in ("", "t", "At", "w", "y", "nA") for pronoun in _PRONOUNS.split()),
]
_SHORTEST_CORE = 2
_LEAST_SHARED = 2
_SHORT_CORE_HANDICAP = 4  # two letters are common to many words by chance


class Splits(NamedTuple):
    prefix: Array
    suffix: Array
    core_start: Array
    core_end: Array
    core_slot: Array  # -1 for a core that no other word shares


def affix_arrays(name: str, affixes: Iterable[str], script: Script) -> Arrays:
    spelled = [from_buckwalter(affix) for affix in affixes]
    symbols = np.array([script.symbols.index(letter) for letter in "".join(spelled)], np.uint8)
    return ragged(name, symbols, starts_of(np.array([len(affix) for affix in spelled])))


def learn_stemmer(distinct_words: Words, script: Script) -> Arrays:
    view = script.casual_symbols.copy()
    for letter in "ةى":  # these tell a suffix from a core
        view[script.symbols.index(letter)] = script.symbols.index(letter)
    stemmer = {
        "view": view_of(view),
        **affix_arrays("prefixes", _PREFIXES, script),
        **affix_arrays("suffixes", dict.fromkeys(_SUFFIXES), script),
        "shortest_core": number(_SHORTEST_CORE),
        "cores": build_key_table(np.zeros(0))[0],
    }
    keys, lengths = _core.Stemmer(stemmer).possible_cores(distinct_words.for_core()).reshape(-1, 2).T
    cores, which, first = number_distinct(keys)
    sharing = np.bincount(which)
    rank = np.where(lengths[first] > _SHORTEST_CORE, _SHORT_CORE_HANDICAP, 1) * sharing
    shared = np.flatnonzero(sharing >= _LEAST_SHARED)
    stemmer["cores"], slots = build_key_table(cores[shared], rank[shared])

    # Most cores lose in every word that could have them.
    wins = np.bincount(split_words(stemmer, distinct_words).core_slot + 1, minlength=len(stemmer["cores"]))
    kept = shared[wins[slots + 1] >= _LEAST_SHARED]
    return stemmer | {"cores": build_key_table(cores[kept], rank[kept])[0]}


def split_words(stemmer: Arrays, words: Words) -> Splits:
    return Splits(*_core.Stemmer(stemmer).splits(words.for_core()).view(np.int32).reshape(-1, 5).T)
