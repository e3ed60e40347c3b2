"""Lossless segmentation: a text as arrays of symbols that remember where they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array, starts_of, take_rows
from smtdiac.text.script import (
    CLOSED,
    FIRST_LETTER,
    FOREIGN,
    FULL_STOP,
    LETTER_PART,
    LIGATURE,
    LINE_END,
    MARK,
    NUMBER,
    SPACE,
    TRANSPARENT,
    Script,
)
from smtdiac.text.untouchable import IN_CORPORA, Rule, untouchable

# Longer ones are decoded in pieces, which bounds the memory and time of one search.
MAX_WORD_LETTERS = 48
MAX_SENTENCE_TOKENS = 400


@dataclass
class Segments:
    """A text's letters and other tokens. A token is a word, or one symbol for a run of something else."""

    codes: Array  # the text's code points
    symbols: Array
    offsets: Array  # of each symbol's character in the text
    slots: Array  # where in the text each symbol's new marks go; -1 where none can be written
    bits: Array  # the marks that each symbol already has
    given: Array  # the same as labels
    token_starts: Array  # into symbols
    sentence_starts: Array  # into tokens; a sentence is a line that has tokens, or a piece of a long one
    plain: bool = False  # known to have neither marks nor ligatures

    def ends_token(self) -> Array:
        return _ends_token(self.token_starts)

    def is_word(self) -> Array:
        """For each token."""
        words: Array = self.symbols[self.token_starts[:-1]] >= FIRST_LETTER
        return words

    def token_spans(self) -> tuple[Array, Array]:
        """Where each word starts and ends in the text, with its marks."""
        last = self.token_starts[1:] - 1
        return self.offsets[self.token_starts[:-1]], np.maximum(self.slots[last], self.offsets[last] + 1)

    def of_sentences(self, sentences: Array) -> tuple["Segments", Array]:
        """These sentences alone, and where their symbols were."""
        tokens, sentence_starts = take_rows(self.sentence_starts, sentences)
        places, token_starts = take_rows(self.token_starts, tokens)
        others = ("codes", "token_starts", "sentence_starts", "plain")
        columns = {name: column[places] for name, column in vars(self).items() if name not in others}
        return replace(self, **columns, token_starts=token_starts, sentence_starts=sentence_starts), places

    def one_to_a_line(self, tokens: Array) -> "Segments":
        """A text of these tokens, each followed by a line end."""
        starts, ends = (bound[tokens] for bound in self.token_spans())
        lines = starts_of(ends - starts + 1)
        shifts = lines[:-1] - starts
        codes = self.codes.take(np.arange(lines[-1]) - np.repeat(shifts, np.diff(lines)), mode="clip")
        codes[lines[1:] - 1] = ord("\n")
        places, token_starts = take_rows(self.token_starts, tokens)
        shifts = np.repeat(shifts, np.diff(token_starts))
        return Segments(
            codes=codes,
            symbols=self.symbols[places],
            offsets=self.offsets[places] + shifts,
            slots=np.where(self.slots[places] < 0, -1, self.slots[places] + shifts),
            bits=self.bits[places],
            given=self.given[places],
            token_starts=token_starts,
            sentence_starts=np.arange(len(tokens) + 1),
        )


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def from_code_points(codes: Array) -> str:
    return str(codes.astype("<u4", copy=False).data, "utf-32-le", "surrogatepass")


def segment(
    text: str, script: Script, *, as_written: bool = False, rules: Sequence[Rule] = IN_CORPORA
) -> Segments:
    """With `as_written`, marks stay on the letter that they follow, and a doubled one closes its letter."""
    codes = code_points(text)
    kinds = script.kinds.take(codes, mode="clip")
    for stretch, kind in untouchable(text, rules):
        kinds[stretch] = kind

    offsets = (kinds < MARK).nonzero()[0]
    symbols = kinds[offsets]
    slots = offsets + 1
    bits = np.zeros(len(symbols), np.uint16)
    if script.has_marked_letters:
        bits = script.mark_bits.take(codes[offsets], mode="clip") * script.is_letter(symbols)
    if len(offsets) < len(codes):
        _attach_marks(script, codes, kinds, symbols, slots, bits, as_written)
    if has_ligatures := LIGATURE in symbols.tobytes():
        symbols, offsets, slots, bits = _expand_ligatures(script, codes, symbols, offsets, slots, bits)

    kept, token_starts, sentence_starts = _core.find_tokens(
        symbols, NUMBER, FOREIGN, FIRST_LETTER, SPACE, LINE_END, MAX_WORD_LETTERS
    )
    symbols, bits = symbols.take(kept), bits.take(kept)
    has_marks = bool(np.count_nonzero(bits))
    if has_marks and not as_written:
        script.settle_marks(symbols, bits, _ends_token(token_starts))
    if len(token_starts) - 1 > MAX_SENTENCE_TOKENS:
        sentence_starts = _cut_long_sentences(sentence_starts, symbols, token_starts)
    return Segments(
        codes=codes,
        symbols=symbols,
        offsets=offsets.take(kept),
        slots=slots.take(kept),
        bits=bits,
        given=script.label_of_bits.take(bits) if has_marks else np.zeros(len(bits), np.uint8),
        token_starts=token_starts,
        sentence_starts=sentence_starts,
        plain=not (has_marks or has_ligatures),
    )


def _ends_token(token_starts: Array) -> Array:
    ends = np.zeros(token_starts[-1], bool)
    ends[token_starts[1:] - 1] = True
    return ends


def _attach_marks(
    script: Script, codes: Array, kinds: Array, symbols: Array, slots: Array, bits: Array, close_doubled: bool
) -> None:
    """Give each mark and combining hamza to the letter before it, in place. Stray ones are ignored."""
    inside = np.flatnonzero(kinds >= MARK)
    owners = inside - np.arange(len(inside)) - 1
    useful = (owners >= 0) & (kinds[inside] != TRANSPARENT)
    inside, owners = inside[useful], owners[useful]
    on_letter = script.is_letter(symbols[owners])
    inside, owners = inside[on_letter], owners[on_letter]
    np.maximum.at(slots, owners, inside + 1)
    marks = script.mark_bits[codes[inside]]
    sums = bits + np.bincount(owners, marks, len(bits)) if close_doubled else None
    np.bitwise_or.at(bits, owners, marks)
    if sums is not None:
        bits[sums != bits] |= CLOSED
    parts = kinds[inside] == LETTER_PART
    if parts.any():
        inside, owners = inside[parts], owners[parts]
        for (base, part), letter in script.composed.items():
            symbols[owners[(symbols[owners] == base) & (codes[inside] == part)]] = letter


def _expand_ligatures(
    script: Script, codes: Array, symbols: Array, offsets: Array, slots: Array, bits: Array
) -> tuple[Array, Array, Array, Array]:
    places = np.flatnonzero(symbols == LIGATURE)
    distinct, which = np.unique(codes[offsets[places]], return_inverse=True)
    spelled = [script.ligatures[code] for code in distinct.tolist()]
    lengths = np.ones(len(symbols), np.int64)
    lengths[places] = np.array([len(letters) for letters in spelled])[which]
    firsts = starts_of(lengths)[places]
    symbols, offsets, slots, bits = (np.repeat(column, lengths) for column in (symbols, offsets, slots, bits))
    for number, letters in enumerate(spelled):
        for index, letter in enumerate(letters):
            at = firsts[which == number] + index
            symbols[at] = script.symbols.index(letter)
            if index != script.mark_carrier(letters):
                slots[at], bits[at] = -1, 0
    return symbols, offsets, slots, bits


def _cut_long_sentences(starts: Array, symbols: Array, token_starts: Array) -> Array:
    """Cut after the last full stop that fits, or else after the last punctuation."""
    cuts = []
    for line in np.flatnonzero(starts[1:] - starts[:-1] > MAX_SENTENCE_TOKENS):
        start, end = int(starts[line]), int(starts[line + 1])
        while end - start > MAX_SENTENCE_TOKENS:
            start += MAX_SENTENCE_TOKENS // 2
            window = symbols[token_starts[start : start + MAX_SENTENCE_TOKENS // 2]]
            quality = 2 * (window == FULL_STOP) + ((window > FULL_STOP) & (window < FIRST_LETTER))
            start += len(window) - int(quality[::-1].argmax())
            cuts.append(start)
    return np.sort(np.append(starts, cuts)) if cuts else starts
