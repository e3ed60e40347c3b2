"""Putting marks into a text, and taking them out."""

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.script import FIRST_LETTER, Script
from smtdiac.text.segment import Segments, code_points, from_code_points


def weave(segments: Segments, labels: Array, script: Script, marks_of_bits: Array) -> str:
    """The text with the marks of `labels` that it lacks. This can only insert, whatever the labels are.

    A letter whose own marks contradict its label is left as it is.
    `marks_of_bits` is the script's, or the same in a transliteration.
    """
    wanted = script.label_bits.take(labels)
    writable = (wanted & segments.bits == segments.bits) & (segments.slots >= 0)
    new = (wanted ^ segments.bits) * (writable & (segments.symbols >= FIRST_LETTER))
    marked = np.flatnonzero(new)
    marks = marks_of_bits.take(new[marked], axis=0)
    present = np.flatnonzero(marks.ravel())
    places = segments.slots[marked][present // marks.shape[1]] + np.arange(len(present))

    woven = np.empty(len(segments.codes) + len(places), np.uint32)
    original = np.ones(len(woven), bool)
    original[places] = False
    woven[original] = segments.codes
    woven[places] = marks.ravel()[present]
    return from_code_points(woven)


def strip(text: str, marks: str) -> str:
    """The text without these marks."""
    codes = code_points(text)
    return from_code_points(codes[~np.isin(codes, code_points(marks), kind="table")])
