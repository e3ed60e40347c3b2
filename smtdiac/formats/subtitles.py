"""SubRip, WebVTT and SubStation Alpha: only the spoken text is marked, a cue at a time."""

import re
from collections.abc import Iterable, Iterator

from smtdiac.formats import entities
from smtdiac.formats.passages import Fragment, passage
from smtdiac.formats.pieces import Part, Piece
from smtdiac.text.files import split_lines

_CUE_TAG = re.compile(r"(</?[A-Za-z0-9][^<>]*>|\{\\[^{}]*\})")
_SUBSTATION_TAG = re.compile(r"(\{[^{}]*\}|\\[Nnh])")
_TIMING = re.compile(r"\s*[\d:.,]+\s*-->")
_LONGEST_CUE_LINES = 100


def srt_pieces(chunks: Iterable[str], name: str) -> Iterator[Piece]:
    # SubRip has no comments or names: even after a stray empty line, words belong to a cue.
    return _cue_pieces(chunks, text_needs_timing=False)


def vtt_pieces(chunks: Iterable[str], name: str) -> Iterator[Piece]:
    return _cue_pieces(chunks, text_needs_timing=True)


def _cue_pieces(chunks: Iterable[str], text_needs_timing: bool) -> Iterator[Piece]:
    cue: list[str] = []
    after_timing = False
    for chunk in chunks:
        parts: list[Part] = []
        for line in split_lines(chunk):
            is_timing, is_empty = bool(_TIMING.match(line)), not line.strip("\r\n")
            is_text = not is_timing and not is_empty and (after_timing or not text_needs_timing)
            after_timing = is_timing or (after_timing and not is_empty)
            if cue and (not is_text or len(cue) >= _LONGEST_CUE_LINES):
                parts.append(_cue(cue))
                cue = []
            if is_text:
                cue.append(line)
            else:
                parts.append(line)
        yield parts
    yield [_cue(cue)]


def _cue(lines: list[str]) -> Part:
    fragments: list[Fragment] = []
    for number, part in enumerate(_CUE_TAG.split("".join(lines))):
        fragments += [(part, "")] if number % 2 else entities.text_fragments(part, join_lines=True)
    return passage(fragments, entities.escape)


def ass_pieces(chunks: Iterable[str], name: str) -> Iterator[Piece]:
    commas_before_text = 9
    for chunk in chunks:
        parts: list[Part] = []
        for line in split_lines(chunk):
            if re.match(r"(?i)\s*Format:.*,\s*Text\s*$", line):
                commas_before_text = line.count(",")
            if head := re.match(rf"(?i)\s*Dialogue:(?:[^,]*,){{{commas_before_text}}}", line):
                parts += [head[0], _dialogue(line[head.end() :])]
            else:
                parts.append(line)
        yield parts


def _dialogue(text: str) -> Part:
    fragments = [
        (part, part if number % 2 == 0 else "" if part.startswith("{") else " ")
        for number, part in enumerate(_SUBSTATION_TAG.split(text))
    ]
    return passage(fragments, entities.escape)
