"""Putting marks into a text, and taking them out."""

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Array
from smtdiac.text.script import LAST_CODE, Script
from smtdiac.text.segment import Segments, code_points, from_code_points


def with_marks(segments: Segments, new: Array, script: Script, marks_of_bits: Array) -> str:
    """The text with the marks `new` after each symbol's own.

    `marks_of_bits` is the script's, or the same in a transliteration.
    """
    codes = segments.codes
    if script.precomposed is not None:
        marked = new.nonzero()[0]
        codes, new, letters = codes.copy(), new.copy(), segments.offsets[marked]
        composed = script.precomposed(codes[letters], new[marked])
        codes[letters[composed > 0]], new[marked[composed > 0]] = composed[composed > 0], 0
    return from_code_points(_core.insert_marks(codes, segments.slots, new, marks_of_bits))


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
