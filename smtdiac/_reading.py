"""A text as the decoder should read it, and the marks that the decoder's answer adds to it."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from smtdiac._arrays import Array, take_rows
from smtdiac._choices import Choices
from smtdiac.decoding.engine import Engine
from smtdiac.decoding.lookup import Lookup
from smtdiac.text.completeness import incomplete_tokens
from smtdiac.text.script import CLOSED, FIRST_LETTER, SEPARATOR
from smtdiac.text.segment import Segments

if TYPE_CHECKING:
    from smtdiac.text.user_spellings import Imposed


class Reading:
    """`written` has each mark where the text has it. `segments` has all that constrains the search."""

    def __init__(self, written: Segments, engine: Engine, choices: Choices, has_lookalikes: bool) -> None:
        self.written, self._script, self._style = written, engine.script, choices.style
        self._known = Lookup(engine)
        self._imposed: Imposed | None = None
        script, segments = engine.script, written
        if has_lookalikes:
            from smtdiac.text.spelling import with_final_yehs

            segments = replace(segments, symbols=with_final_yehs(segments, self._known))
        if not written.plain:
            bits = segments.bits.copy()
            script.settle_marks(segments.symbols, bits, segments.ends_token(), casual=True)
            # Whatever went where a mark was taken from would stand beside that mark.
            bits[written.bits & ~bits != 0] |= CLOSED
            segments = replace(segments, bits=bits, given=script.label_of_bits.take(bits))
        self._own = segments
        if not written.plain and script.language == "ar":
            from smtdiac.text.spelling import with_linking_vowels

            segments = replace(segments, given=with_linking_vowels(segments))
        if choices.lexicon is not None:
            from smtdiac.text.user_lexicon import load_lexicon

            spellings = load_lexicon(choices.lexicon).spellings(script, choices.buckwalter)
            self._imposed = symbols, required, allowed = spellings.impose(segments, self._known)
            given = script.label_of_bits.take(required | (segments.bits * (allowed != 0)))
            outside = symbols == SEPARATOR
            segments = replace(
                segments,
                symbols=np.where(outside, segments.symbols, symbols),
                given=np.where(outside, segments.given, given),
            )
        self.segments = segments

    @cached_property
    def incomplete(self) -> Array:
        """For each token, whether the text itself lacks a mark there."""
        own = self._own
        if self._style == "no-endings":
            from smtdiac.text.styles import incomplete_stems

            return incomplete_stems(own)
        return incomplete_tokens(own.symbols, own.given, own.token_starts, self._script)

    def meant(self, units: Array, tokens: Array | None = None) -> Array:
        """The letters that the writer meant."""
        symbols = (units // len(self._script.labels)).astype(np.uint8)
        if self._imposed is None:
            return symbols
        imposed = self._imposed.symbols[self._places(tokens)[0]]
        return np.where(imposed == SEPARATOR, symbols, imposed)

    def new_marks(self, units: Array, tokens: Array | None = None) -> Array:
        """The bits that `units` add to each symbol of the text, or of `tokens` end to end."""
        script, places = self._script, self._places(tokens)[0]
        symbols, own = self.meant(units, tokens), self._own.bits[places]
        wanted, kept = script.label_bits.take(script.label_of_unit.take(units)), own
        if self._imposed is not None:
            kept = own | self._imposed.required[places]
            wanted = self._imposed.required[places] | (wanted & self._imposed.allowed[places])
        writable = (wanted & own == own) & (self._own.slots[places] >= 0) & (symbols >= FIRST_LETTER)
        # Adding to a mark that its letter cannot have would only make things worse.
        possible = script.possible_units[script.units(symbols, script.label_of_bits.take(wanted))]
        if self._style != "full":
            wanted = self._styled(symbols, wanted, kept, writable, tokens)
        new: Array = ((wanted * possible | kept) & ~own) * writable
        return new

    def _styled(
        self, symbols: Array, bits: Array, kept: Array, writable: Array, tokens: Array | None
    ) -> Array:
        from smtdiac.text import styles

        places, starts = self._places(tokens)
        if self._style == "no-endings":
            return styles.without_endings(symbols, bits, starts, self._known)
        if self._style == "pausal":
            paused = styles.pauses(self.written, self._script)
            return styles.pausal(symbols, bits, kept, starts, paused if tokens is None else paused[tokens])
        typed = self.written.symbols[places]
        return styles.minimal(symbols, bits, kept * writable, starts, writable, typed, self._known)

    def _places(self, tokens: Array | None) -> tuple[Array | slice, Array]:
        starts = self.written.token_starts
        return (slice(None), starts) if tokens is None else take_rows(starts, tokens)
