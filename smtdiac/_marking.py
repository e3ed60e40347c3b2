"""One piece of text on its way through the decoder, under the user's options.

Marking twice must change nothing. Two rules see to that. A sentence is left as it is unless one of its
incomplete words gains a mark. And a sentence that marking leaves with an incomplete word, as most styles do,
is marked again until it stays the same, so what comes out is what a second run would stop at.
"""

import copy
import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array, take_rows
from smtdiac._choices import Choices, Options
from smtdiac._reading import Reading
from smtdiac.decoding.engine import AUTO, CLASSICAL, MODERN, Engine
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter
from smtdiac.text.completeness import sentences_with_gaps
from smtdiac.text.segment import Segments, code_points, from_code_points, segment
from smtdiac.text.untouchable import IN_BUCKWALTER, IN_USERS_TEXT, untouchable
from smtdiac.text.weave import unmarked, with_marks

__all__ = ["Choices", "Options", "Passage"]

_DOMAINS = {"auto": AUTO, "classical": CLASSICAL, "modern": MODERN}
_MOST_ROUNDS = 12  # keeps the time linear. Real text needs two or three


class _Outcome(NamedTuple):
    segments: Segments  # of the text, with its letters mended if that was asked for
    new: Array  # the marks to add to each symbol


class Passage:
    def __init__(self, text: str, engine: Engine, choices: Choices) -> None:
        self.engine, self.choices, self.domain = engine, choices, _DOMAINS[choices.domain]
        script = self._script = engine.script
        choices.check(script)
        self._marks_of_bits = script.marks_of_bits
        self._transliterated: Array | None = None  # the user's own characters, where they are Buckwalter
        self._kept: Array | None = None  # which of the user's characters remain
        if choices.buckwalter:
            text = self._from_buckwalter(text)
        if choices.existing == "replace":
            text = self._without_marks(text)
        self._has_lookalikes = any(map(text.__contains__, script.final_lookalikes))
        self._reading = self._read(self._segment(text))
        self.segments = self._reading.segments
        self._best: Array | None = None

    def decode(self) -> Array:
        if self._best is None:
            self._best = self.engine.decode(self.segments, self.domain)
        return self._best

    def written(self, units: Array) -> str:
        """The text with the marks of one unit for each symbol."""
        return self._text(*self._outcome(units))

    def marked_words(self, units: Array) -> list[str]:
        """Each token as `written` has it."""
        segments, new = self._outcome(units)
        return self._lines(segments, np.arange(len(segments.token_starts) - 1), new)

    def written_words(self, tokens: Array, units: Array) -> list[str]:
        """Each of `tokens` on its own, with the marks of `units`, which stand end to end."""
        if not len(tokens):
            return []
        new = self._reading.new_marks(units, tokens)
        return self._lines(self._reading.written, tokens, new, self._reading.meant(units, tokens))

    def spans(self) -> tuple[Array, Array]:
        """Where each token starts and ends in the text as the user gave it."""
        starts, ends = self.segments.token_spans()
        if self._kept is None:
            return starts, ends
        kept = np.flatnonzero(np.append(self._kept, True))
        return kept[starts], kept[ends]

    def _from_buckwalter(self, text: str) -> str:
        marks = to_buckwalter(from_code_points(self._marks_of_bits.ravel()))
        self._marks_of_bits = code_points(marks).reshape(self._marks_of_bits.shape)
        self._transliterated, codes = code_points(text), code_points(from_buckwalter(text)).copy()
        for stretch, _ in untouchable(text, IN_BUCKWALTER):
            codes[stretch] = self._transliterated[stretch]
        return from_code_points(codes)

    def _without_marks(self, text: str) -> str:
        codes = code_points(text)
        bare, kept = unmarked(codes, self._script)
        for stretch, _ in untouchable(text, IN_USERS_TEXT):
            bare[stretch], kept[stretch] = codes[stretch], True
        self._kept = kept
        if self._transliterated is not None:
            self._transliterated = self._transliterated[kept]
        return from_code_points(bare[kept])

    def _segment(self, text: str) -> Segments:
        return segment(text, self._script, as_written=True, rules=IN_USERS_TEXT)

    def _read(self, written: Segments) -> Reading:
        return Reading(written, self.engine, self.choices, self._has_lookalikes)

    def _outcome(self, units: Array) -> _Outcome:
        written, script, choices = self._reading.written, self._script, self.choices
        if not len(units):
            return _Outcome(written, written.bits)
        usual = choices.style == "full" and not choices.restore_hamza and script.shows_gaps
        if not (usual and written.plain and self.segments is written):
            return self._settled(units)
        labels = script.label_of_unit.take(units)
        new = script.bits_of_unit.take(units)
        if (sentences := sentences_with_gaps(written, labels, script)) is not None:
            part = copy.copy(self)
            part.segments, places = written.of_sentences(sentences)
            part._reading, part._best = self._read(part.segments), self.decode()[places]
            new[places] = part._settled(units[places]).new
        return _Outcome(written, new)

    def _settled(self, units: Array) -> _Outcome:
        reading = self._reading
        outcome = _Outcome(reading.written, np.zeros_like(reading.written.bits))
        active = np.ones(len(self._sentence_bounds) - 1, bool)
        for round_number in range(1, _MOST_ROUNDS + 1):
            goes_on = active & (round_number < _MOST_ROUNDS)
            if self.choices.restore_hamza and round_number == 1:
                goes_on &= self._is_best(units)
            outcome, changed = self._round(outcome, reading, units, active, goes_on)
            if not changed.any() or round_number == _MOST_ROUNDS:
                break
            bits = outcome.segments.bits | outcome.new
            given = self._script.label_of_bits.take(bits)
            reading = self._read(replace(outcome.segments, bits=bits, given=given, plain=False))
            active = changed if self.choices.restore_hamza else changed & self._unfinished(reading)
            if active.any() and round_number == 1:
                active &= self._is_best(units)
            if not active.any():
                break
            # A caller may have added columns to the segments, such as another system's labels.
            segments = replace(self.segments, **vars(reading.segments))
            sentences, places = segments.of_sentences(np.flatnonzero(active))
            units = units.copy()
            units[places] = self.engine.decode(sentences, self.domain)
        return outcome

    def _round(
        self, outcome: _Outcome, reading: Reading, units: Array, active: Array, goes_on: Array
    ) -> tuple[_Outcome, Array]:
        """Marks the `active` sentences once. Also tells which of them changed."""
        segments, earlier = outcome
        if active.all():
            new = reading.new_marks(units)
        else:
            tokens = take_rows(segments.sentence_starts, np.flatnonzero(active))[0]
            new, places = np.zeros_like(earlier), self._per_symbol(active)
            new[places] = reading.new_marks(units[places], tokens)
        in_gaps = np.repeat(reading.incomplete, np.diff(segments.token_starts))
        marked = changed = active & self._in_sentence(in_gaps & (new != 0))
        if self.choices.restore_hamza:
            from smtdiac.text.spelling import mended_codes

            meant = np.where(self._per_symbol(active), reading.meant(units), segments.symbols)
            codes = mended_codes(reading.written, meant)
            mended = self._in_sentence((codes != segments.codes)[segments.offsets])
            if mended.any():
                segments, changed = self._segment(from_code_points(codes)), marked | mended
                # Marks wait until the letters are final, since a run from scratch would start from those.
                marked = marked & ~(mended & goes_on)
                if self.choices.existing == "replace":
                    earlier = earlier * ~self._per_symbol(mended & goes_on)
        return _Outcome(segments, earlier | new * self._per_symbol(marked)), changed

    def _is_best(self, units: Array) -> Array:
        """Only a sentence's best reading is marked again. The others of a list stay as they were scored."""
        return ~self._in_sentence(units != self.decode())

    def _unfinished(self, reading: Reading) -> Array:
        """For each sentence, whether marking it again could add anything."""
        starts, incomplete = reading.written.token_starts, reading.incomplete
        if self.choices.style == "full" and self._script.shows_gaps:
            # A word that got no mark at all is one that the model has nothing for.
            has_marks = np.logical_or.reduceat(reading.written.bits != 0, starts[:-1])
            incomplete = incomplete & (has_marks | (np.diff(starts) == 1))
        unfinished: Array = np.logical_or.reduceat(incomplete, reading.written.sentence_starts[:-1])
        return unfinished

    @property
    def _sentence_bounds(self) -> Array:
        bounds: Array = self.segments.token_starts[self.segments.sentence_starts]
        return bounds

    def _in_sentence(self, of_symbols: Array) -> Array:
        found: Array = np.logical_or.reduceat(of_symbols, self._sentence_bounds[:-1])
        return found

    def _per_symbol(self, of_sentences: Array) -> Array:
        return np.repeat(of_sentences, np.diff(self._sentence_bounds))

    def _lines(self, segments: Segments, tokens: Array, new: Array, meant: Array | None = None) -> list[str]:
        words = segments.one_to_a_line(tokens)
        if meant is not None and self.choices.restore_hamza:
            from smtdiac.text.spelling import mended_codes

            words = replace(words, codes=mended_codes(words, meant))
        if self._transliterated is not None:
            typed = replace(segments, codes=self._transliterated).one_to_a_line(tokens).codes
            words = replace(words, codes=_retyped(words.codes, typed))
        return self._woven(words, new).split("\n")[:-1]

    def _text(self, segments: Segments, new: Array) -> str:
        if self._transliterated is not None:
            segments = replace(segments, codes=_retyped(segments.codes, self._transliterated))
        return self._woven(segments, new)

    def _woven(self, segments: Segments, new: Array) -> str:
        text = with_marks(segments, new, self._script, self._marks_of_bits)
        return unicodedata.normalize("NFC", text) if self.choices.nfc else text


def _retyped(arabic: Array, typed: Array) -> Array:
    """The user's own Buckwalter, which is one to one with the Arabic, but for mended letters."""
    return np.where(arabic == typed, typed, code_points(to_buckwalter(from_code_points(arabic))))
