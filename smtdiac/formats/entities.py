"""Character references, as HTML, XML and WebVTT write them."""

import html
import re

from smtdiac.formats.passages import Fragment

_REFERENCE = r"&#[0-9]{1,8};?|&#[xX][0-9a-fA-F]{1,6};?|&[^\W\d][\w.-]*;"
# Stray marks that are all that keeps text from being markup, as between < and a name. They must stay.
_WEDGE = r"(?:</?|&[#a-zA-Z0-9]*|\])[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed]+"
_SPECIAL = re.compile(f"({_REFERENCE}|{_WEDGE})")
_SPECIAL_OR_LINE_END = re.compile(rf"({_REFERENCE}|{_WEDGE}|[\r\n]\s*)")


def text_fragments(source: str, join_lines: bool) -> list[Fragment]:
    """Text content, with references resolved. `join_lines` shows each line end as a space."""
    fragments = []
    for number, part in enumerate((_SPECIAL_OR_LINE_END if join_lines else _SPECIAL).split(source)):
        if number % 2:
            shown = html.unescape(part)
            fragments.append((part, shown if len(shown) == 1 and not shown.isspace() else " "))
        elif part:
            fragments.append((part, part))
    return fragments


def cdata_fragments(source: str) -> list[Fragment]:
    parts = re.split(f"({_WEDGE})", source)
    return [(part, " " if number % 2 else part) for number, part in enumerate(parts)]


def escape(character: str, model: str) -> str:
    """A page that writes its letters as references may be served as ASCII, so marks follow suit."""
    if model.startswith(("&#x", "&#X")):
        return f"&#x{ord(character):X};"
    return f"&#{ord(character)};" if model.startswith("&#") else character
