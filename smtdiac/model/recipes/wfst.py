"""The cascade of transducers of Nelken and Shieber 2005, as one lattice.

An edge is a word's reading as clitics and a stem, which the word model scores one by one.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Arrays, starts_of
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
from smtdiac.lm.counts import FIRST_WORD
from smtdiac.model.recipes import Parts
from smtdiac.model.recipes.ngram import has_letter_model, with_letter_model
from smtdiac.morphology.clitics import PREFIXES, SUFFIXES, Pieces, bare, bare_splits
from smtdiac.phrases.lexicon import Lexicon
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter
from smtdiac.text.segment import Segments

_VARIANTS = str.maketrans("><|'&}Y", "AAAAAAy")  # the paper's tables 1 and 2

Reading = tuple[str, list[int], bool]  # the marked word, its pieces' ids, and whether it is respelled


class _Vocabulary:
    def __init__(self, lexicon: Lexicon, has_clitics: bool) -> None:
        self._has_clitics = has_clitics
        self._ids: dict[str, int] = {}
        self._signs: dict[str, int] = {}
        self._stems: dict[str, list[str]] = defaultdict(list)
        for number, text in enumerate(texts_of(lexicon.forms, ARABIC), FIRST_WORD):
            if text[0] in ARABIC.letters:
                form = to_buckwalter(text)
                self._ids[form] = number
                self._stems[bare(form).translate(_VARIANTS)].append(form)
            else:
                self._signs[text] = number

    def readings(self, token: str) -> Iterator[Reading]:
        if token[0] not in ARABIC.letters:
            if token in self._signs:
                yield token, [self._signs[token]], False
            return
        word = to_buckwalter(token)
        for split in bare_splits(word) if self._has_clitics else [Pieces((), word)]:
            for stem in self._stems.get(split.stem.translate(_VARIANTS), ()):
                meant = bare(stem)
                if any(a != b and a not in "AY" for a, b in zip(split.stem, meant, strict=True)):
                    continue
                for prefixes, suffixes in itertools.product(
                    self._marked(split.prefixes, PREFIXES), self._marked(split.suffixes, SUFFIXES)
                ):
                    pieces = Pieces(prefixes, stem, suffixes)
                    ids = [self._ids[piece] for piece in pieces.tokens()]
                    yield from_buckwalter(pieces.joined()), ids, meant != split.stem

    def _marked(self, clitics: tuple[str, ...], forms: dict[str, list[str]]) -> Iterator[tuple[str, ...]]:
        return itertools.product(*(filter(self._ids.__contains__, forms[clitic]) for clitic in clitics))


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    lexicon = _core.Lexicon(parts["lexicon"], alphabet)
    vocabulary = _Vocabulary(Lexicon(parts["lexicon"]), bool(profile.settings["clitics"]))

    @lru_cache(1 << 16)
    def readings_of(word: str) -> list[Reading]:
        return list(vocabulary.readings(word))

    def annotate(segments: Segments) -> Arrays:
        words, which = distinct_bare(tokens_of(segments), ARABIC)
        by_word = list(map(readings_of, words))
        readings = list(itertools.chain.from_iterable(by_word))
        spellings = spell([text for text, _, _ in readings], ARABIC)
        ids = np.array([number for _, numbers, _ in readings for number in numbers], np.uint32)
        sizes = np.array([len(numbers) for _, numbers, _ in readings], np.int64)
        respelled = np.array([flag for _, _, flag in readings], np.float32)

        kept = np.flatnonzero((sizes == 1) | (word_faults(spellings, ARABIC) == 0))
        options, starts = options_of_tokens(list(map(len, by_word)), kept, which)
        forms = Forms(spellings, ids, starts_of(sizes), np.zeros_like(ids))
        return listing(segments, ARABIC, forms, options, starts, respelled[options])

    edges = _core.ListedForms(alphabet, width=1, opens=has_letter_model(parts))
    features = [_core.WordModel(parts["word_model"], of_classes=False)]
    names = ["Unmarked", "Respelled", "WordModel", "UnknownWords"]
    return with_letter_model(Assembly(lexicon, [edges], features, names, annotate), parts, alphabet)
