"""What a trainer is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays
from smtdiac.corpus.corpus import Corpus
from smtdiac.corpus.domains import Domain
from smtdiac.decoding.postediting.alignment import Guided
from smtdiac.tagging.conllu import Tree
from smtdiac.text.scripts import alphabet_arrays


@dataclass(frozen=True)
class Source:
    """A file of marked text."""

    path: str
    domain: Domain = Domain.CLASSICAL
    repeats: float = 1.0  # how often the context network reads it, relative to the others
    rule_output: str | None = None  # what a rule-based system made of the bare text, line for line


@dataclass(frozen=True)
class Settings:
    system: str = "both"
    language: str = "ar"
    word_order: int = 3
    character_order: int = 6  # the most that KenLM reads
    word_phrase_length: int = 5
    character_phrase_length: int = 7
    least_count: int = 2  # of a phrase pair longer than one token, and of a CRF's attribute
    lexical_weights: bool = True
    tokenize: str | None = None
    window: int = 8  # the characters around a letter that the CRF sees
    word_features: bool = True
    algorithm: str = "l2sgd"
    passes: int | None = None
    smoothing: str = "absolute"  # of the hidden Markov models
    smoothing_amount: float = 0.1
    clitics: bool = True
    letter_model: bool = True
    megabytes: float | None = None  # prune the model to about this size
    network_tokens: int | None = None  # how much the context network reads; by default three passes
    seed: int = 0


# Where a system's paper differs from the defaults above.
PAPER_SETTINGS = {
    "unigram": {"word_order": 1},
    "hmm": {"word_order": 2, "character_order": 4},
    "wfst": {"character_order": 4},
    "morph": {"character_order": 4},
}


@dataclass(frozen=True)
class Material:
    corpus: Corpus
    sources: list[Source]
    settings: Settings
    checkpoints: Path | None = None
    rule_outputs: Sequence[Guided] = ()
    tagger: Arrays | None = None  # of parts of speech
    trees: Sequence[Tree] = ()

    @cached_property
    def alphabet(self) -> _core.Alphabet:
        return _core.Alphabet(alphabet_arrays(self.corpus.script))

    @cached_property
    def domains(self) -> Array:
        """For each sentence."""
        domains: Array = np.array([source.domain for source in self.sources], np.int8)[self.corpus.sources]
        return domains
