"""The decoder as Python sees it: segmented text in, units out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, Arrays
from smtdiac.decoding.profile import Profile, Weights
from smtdiac.text.script import Script
from smtdiac.text.segment import Segments

AUTO, CLASSICAL, MODERN = -1, 0, 1
_WIDE_BEAM, _WIDE_FACTOR = 60, 2.5  # for lists and alternatives, which want more than the best path


@dataclass(frozen=True)
class Assembly:
    """What a recipe puts into the decoder. `names` lists the features in the order of their values."""

    lexicon: _core.Lexicon | None
    sources: Sequence[_core.EdgeSource]
    features: Sequence[_core.Feature]
    names: Sequence[str]
    annotate: Callable[[Segments], Arrays] | None = None  # further arrays that the sources read


class Lists(NamedTuple):
    """One n-best list for each sentence, end to end."""

    starts: Array  # into the hypotheses
    unit_starts: Array  # of each hypothesis
    units: Array
    values: Array  # [hypothesis, feature value]
    scores: Array


class Alternatives(NamedTuple):
    """For each token its spellings, end to end and in no order. Each has as many units as its token."""

    starts: Array
    units: Array
    probabilities: Array


class Engine:
    def __init__(
        self, script: Script, alphabet: _core.Alphabet, assembly: Assembly, profile: Profile
    ) -> None:
        self.script, self.profile, self.lexicon = script, profile, assembly.lexicon
        self.lexicon_arrays: Arrays | None = None  # what the lexicon was made of, for reading its forms
        self._annotate = assembly.annotate
        self.sizes = {name: len(profile.weights[0][name]) for name in assembly.names}
        weights = [value for domain in profile.weights for value in self.flat(domain)]
        self.decoder = _core.Decoder(
            alphabet, assembly.lexicon, assembly.sources, assembly.features, weights, profile.modern_above
        )
        self.usual = _core.Pruning(profile.beam, profile.threshold, profile.margin)
        self.wide = _core.Pruning(
            max(profile.beam, _WIDE_BEAM), _WIDE_FACTOR * profile.threshold, _WIDE_FACTOR * profile.margin
        )

    def flat(self, named: Weights) -> list[float]:
        return [value for name in self.sizes for value in named[name]]

    def named(self, flat: Sequence[float]) -> Weights:
        values = iter(flat)
        return {name: [next(values) for _ in range(size)] for name, size in self.sizes.items()}

    def annotated(self, segments: Segments) -> Arrays:
        """All that the core needs to build the lattices."""
        return for_core(segments) | (self._annotate(segments) if self._annotate else {})

    def decode(self, segments: Segments, domain: int = AUTO) -> Array:
        """One unit for each symbol. Its symbol is the letter that the writer meant."""
        return self.decoder.decode(self.annotated(segments), domain, self.usual)

    def domains(self, segments: Segments, domain: int = AUTO) -> Array:
        """The weights that each sentence is decoded with."""
        last = len(self.profile.weights) - 1
        if domain == AUTO and last:
            return self.decoder.domains(for_core(segments))
        return np.full(len(segments.sentence_starts) - 1, min(max(domain, CLASSICAL), last))

    def lists(self, segments: Segments, size: int, domain: int = AUTO, wide: bool = True) -> Lists:
        """The best distinct outputs. The first is always what `decode` gives."""
        found = Lists(
            *self.decoder.lists(
                self.annotated(segments), domain, self.usual, self.wide if wide else None, size
            )
        )
        return found._replace(values=found.values.reshape(-1, sum(self.sizes.values())))

    def alternatives(self, segments: Segments, domain: int = AUTO) -> Alternatives:
        return Alternatives(
            *self.decoder.alternatives(self.annotated(segments), domain, self.wide, self.profile.sharpness)
        )


def for_core(segments: Segments) -> Arrays:
    return {
        "symbols": segments.symbols,
        "given": segments.given,
        "token_starts": segments.token_starts,
        "sentence_starts": segments.sentence_starts,
    }
