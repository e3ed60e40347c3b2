"""One piece of text on its way through the decoder, under the user's options."""

import unicodedata
from dataclasses import dataclass, replace
from typing import Literal, TypedDict, get_args

import numpy as np

from smtdiac._arrays import Array
from smtdiac.decoding.engine import AUTO, CLASSICAL, MODERN, Engine
from smtdiac.errors import InputError
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter
from smtdiac.text.segment import Segments, code_points, from_code_points, segment
from smtdiac.text.weave import strip, weave

Domain = Literal["auto", "classical", "modern"]
Existing = Literal["keep", "replace"]
_DOMAINS = {"auto": AUTO, "classical": CLASSICAL, "modern": MODERN}


class Options(TypedDict, total=False):
    """The keyword options of marking. docs/api.md explains them."""

    fast: bool
    domain: Domain
    existing: Existing
    nfc: bool
    buckwalter: bool


@dataclass(frozen=True)
class Choices:
    """The options with their defaults, checked."""

    fast: bool = False
    domain: Domain = "auto"
    existing: Existing = "keep"
    nfc: bool = False
    buckwalter: bool = False

    def __post_init__(self) -> None:
        for name, kind in (("domain", Domain), ("existing", Existing)):
            if getattr(self, name) not in get_args(kind):
                raise InputError(
                    f"{name} must be one of {', '.join(get_args(kind))}, not {getattr(self, name)!r}"
                )


class Passage:
    def __init__(self, text: str, engine: Engine, choices: Choices) -> None:
        self.engine, self.choices, self.domain = engine, choices, _DOMAINS[choices.domain]
        script = engine.script
        self._original = text
        self._replaced = ""
        if choices.existing == "replace":
            self._replaced = to_buckwalter(script.marks) if choices.buckwalter else script.marks
            text = strip(text, self._replaced)
        self.segments = segment(from_buckwalter(text) if choices.buckwalter else text, script)
        self._marks_of_bits = script.marks_of_bits
        if choices.buckwalter:
            # The transliteration is one to one, so the marks go at the same places in the user's own characters.
            self.segments = replace(self.segments, codes=code_points(text))
            marks = to_buckwalter(from_code_points(script.marks_of_bits.ravel()))
            self._marks_of_bits = code_points(marks).reshape(script.marks_of_bits.shape)

    def decode(self) -> Array:
        return self.engine.decode(self.segments, self.domain)

    def written(self, units: Array) -> str:
        """The text with the marks of one unit for each symbol."""
        return self._woven(self.segments, units)

    def written_words(self, tokens: Array, units: Array) -> list[str]:
        """Each of `tokens` on its own, with the marks of `units`, which stand end to end."""
        return self._woven(self.segments.one_to_a_line(tokens), units).split("\n")[:-1]

    def spans(self) -> tuple[Array, Array]:
        """Where each token starts and ends in the text as the user gave it."""
        starts, ends = self.segments.token_spans()
        if not self._replaced:
            return starts, ends
        kept = np.flatnonzero(
            np.append(~np.isin(code_points(self._original), code_points(self._replaced)), True)
        )
        return kept[starts], kept[ends]

    def _woven(self, segments: Segments, units: Array) -> str:
        script = self.engine.script
        text = weave(segments, script.label_of_unit.take(units), script, self._marks_of_bits)
        return unicodedata.normalize("NFC", text) if self.choices.nfc else text
