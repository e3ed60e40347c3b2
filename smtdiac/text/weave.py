"""Putting marks into a text, and taking them out."""

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.script import FIRST_LETTER, LAST_CODE, Script
from smtdiac.text.segment import Segments, code_points, from_code_points


def weave(segments: Segments, labels: Array, script: Script, marks_of_bits: Array) -> str:
    """The text with the marks of `labels` that it lacks. This can only insert, whatever the labels are.

    A letter whose own marks contradict its label is left as it is.
    `marks_of_bits` is the script's, or the same in a transliteration.
    """
    wanted = script.label_bits.take(labels)
    writable = (wanted & segments.bits == segments.bits) & (segments.slots >= 0)
    new = (wanted ^ segments.bits) * (writable & (segments.symbols >= FIRST_LETTER))
    return with_marks(segments, new, script, marks_of_bits)


def with_marks(segments: Segments, new: Array, script: Script, marks_of_bits: Array) -> str:
    """The text with the marks `new` after each symbol's own."""
    codes, marked = segments.codes, new.nonzero()[0]
    if script.precomposed is not None:
        codes, letters = codes.copy(), segments.offsets[marked]
        composed = script.precomposed(codes[letters], new[marked])
        codes[letters[composed > 0]] = composed[composed > 0]
        marked = marked[composed == 0]
    marks = marks_of_bits.take(new[marked], axis=0).ravel()
    present = marks.nonzero()[0]
    places = segments.slots[marked][present // marks_of_bits.shape[1]] + np.arange(len(present))

    woven = np.empty(len(codes) + len(places), np.uint32)
    inserted = np.zeros(len(woven), bool)
    inserted[places] = True
    woven[~inserted] = codes
    woven[places] = marks[present]
    return from_code_points(woven)


def strip(text: str, script: Script) -> str:
    """The text without the script's marks."""
    bare, kept = unmarked(code_points(text), script)
    return from_code_points(bare[kept])


def unmarked(codes: Array, script: Script) -> tuple[Array, Array]:
    """Each character without the marks that are built into it, and whether it is more than a mark."""
    bare = np.where(codes < LAST_CODE, script.bare_codes.take(codes, mode="clip"), codes)
    kept = (bare != 0) | (codes == 0)
    if script.shares_marks and not kept.all():
        # Other scripts use the same accents, and those on their letters must stay.
        kinds = script.kinds.take(codes, mode="clip")
        bases = np.maximum.accumulate(np.arange(len(codes)) * ~script.is_mark(kinds))
        kept |= ~script.is_letter(kinds[bases])
    return np.where(bare == 0, codes, bare), kept
