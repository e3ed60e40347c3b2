"""Markers whose output can be told in advance. Worker processes import them by this module's name."""

import os
import re
import signal
from pathlib import Path

from smtdiac.formats.choice import Format
from smtdiac.formats.pieces import render
from smtdiac.text.files import split_lines

FATHA = "\u064e"


def fatha(text):
    """A fatha on every letter that has no mark."""
    return re.sub("(?<=[\u0621-\u064a])(?![\u064b-\u0652])", FATHA, text)


def add_fathas(texts):
    return [fatha(text) for text in texts]


def remove_marks(texts):
    return [re.sub("[\u064b-\u0652]", "", text) for text in texts]


class DiesOnce:
    """Kills the first worker that meets the word KILL, and leaves a file to say so."""

    def __init__(self, witness):
        self.witness = Path(witness)

    def __call__(self, texts):
        if any("KILL" in text for text in texts) and not self.witness.exists():
            self.witness.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return add_fathas(texts)


def rewritten(source, kind, *names, marker=add_fathas, separator=None):
    """The source after marking, which must not depend on how it is cut into chunks."""
    format_ = Format(kind, None, names, separator)
    whole, by_line = (
        b"".join(render(piece, marker) for piece in format_.pieces(chunks, "sample")).decode()
        for chunks in ([source], split_lines(source))
    )
    assert whole == by_line
    return whole


def texts_seen(source, kind, *names):
    """What the marker is given."""
    pieces = Format(kind, None, names).pieces([source], "sample")
    return [
        re.sub(" +", " ", part.text.strip())
        for piece in pieces
        for part in piece
        if not isinstance(part, str)
    ]


def expand(template):
    """A source and its expected output, from a template with the text to be marked in ⟦ ⟧."""
    return re.sub("[⟦⟧]", "", template), re.sub("(?s)⟦(.*?)⟧", lambda found: fatha(found[1]), template)
