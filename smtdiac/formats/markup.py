"""HTML and XML: only text content is marked, and inline tags do not cut a sentence."""

import re
from collections.abc import Iterable, Iterator

from smtdiac.errors import InputError
from smtdiac.formats import entities
from smtdiac.formats.passages import Fragment, passage
from smtdiac.formats.pieces import Part, Piece, keeping_pace
from smtdiac.text.encodings import count_line_ends
from smtdiac.text.files import MAX_LINE_CHARACTERS

_HTML_INLINE = (
    "a|abbr|b|bdi|bdo|big|cite|code|del|dfn|em|font|i|img|ins|mark|nobr|q|s|small|span|strike|strong|"
    "sub|sup|time|tt|u|wbr"
)
# In XML, any other element is inline where it stands in the middle of text. These are from TEI and XLIFF.
_XML_INLINE = "a|b|em|font|g|hi|i|mrk|persname|placename|span|strong|tspan|u|w"
_LONGEST_PASSAGE = 100_000

_ATTRIBUTES = r"""(?:[^>=]++|=\s*+"[^"]*+"|=\s*+'[^']*+'|=(?!\s*["']))*+"""
_DECLARED_ENCODING = re.compile(
    r"""(?ix) ^( <\?xml\s [^>]*? \bencoding \s*=\s* ["']
              | <meta\s (?: [^>]*?\s )? charset \s*=\s* ["']?
              | <meta\s (?=[^>]*http-equiv) [^>]*? \bcharset \s*=\s* ["']? )
        (?!utf-?8\b) [\w.:-]+"""
)


def _token_pattern(name_start: str) -> re.Pattern[str]:
    return re.compile(
        rf"""(?isx)
          (?P<text> (?: [^<]++ | <(?![!?]|/?{name_start}) )++ )
        | <!--(?:-?>|.*?-->)
        | <!\[CDATA\[ (?P<cdata>.*?) \]\]>
        | <!DOCTYPE [^\[>]*+ (?: \[ .*? \]\s* )? >
        | <\?xml[^>]*+> | <\?.*?\?>
        | <!(?!--|\[CDATA\[|DOCTYPE) [^>]*+ >
        | <(?P<raw>script|style) (?=[\s>]) {_ATTRIBUTES} (?<!/)> .*? </(?P=raw)\s*>
        | <(?! (?:script|style) (?=[\s>]) {_ATTRIBUTES} (?<!/)> )
          (?P<slash>/?) (?P<name> {name_start} [^\s/>]*+ ) {_ATTRIBUTES} >
        """
    )


def html_pieces(chunks: Iterable[str], name: str) -> Iterator[Piece]:
    return _pieces(chunks, name, _token_pattern("[a-z]"), _HtmlFlow())


def xml_pieces(chunks: Iterable[str], name: str) -> Iterator[Piece]:
    return _pieces(chunks, name, _token_pattern(r"(?:[^\W\d]|:)"), _XmlFlow())


def _pieces(chunks: Iterable[str], name: str, token: re.Pattern[str], flow: "_Flow") -> Iterator[Piece]:
    rest, line = "", 1
    chunks = keeping_pace(chunks, lambda: len(rest))
    for chunk in chunks:
        source, position = rest + chunk, 0
        while found := token.match(source, position):
            flow.add(found)
            position = found.end()
        rest = source[position:]
        line += count_line_ends(source[:position])
        if len(rest) > MAX_LINE_CHARACTERS:
            break
        yield flow.take()
    if rest:
        raise InputError(
            f"{name}, line {line}: the markup that starts with {rest[:20]!r} is never closed. "
            "Mend it, or use --format text"
        )
    flow.cut()
    yield flow.take()


class _Flow:
    """Gathers tokens into passages: the runs of text that a reader sees as continuous."""

    def __init__(self) -> None:
        self._parts: list[Part] = []
        self._fragments: list[Fragment] = []
        self._length = 0
        self._has_text = False
        self._just_closed: str | None = None
        self._join_lines = False

    def take(self) -> Piece:
        parts, self._parts = self._parts, []
        return parts

    def cut(self) -> None:
        if self._fragments:
            self._parts.append(passage(self._fragments, entities.escape))
        self._fragments, self._length, self._has_text = [], 0, False

    def add(self, token: re.Match[str]) -> None:
        source, closed = token[0], None
        if token["text"]:
            # Line by line, so that where a long passage is cut does not depend on the size of the chunks.
            for line in re.findall(r"[^\n]+\n?|\n", source):
                self._fragments += entities.text_fragments(line, self._join_lines)
                self._has_text |= not line.isspace()
                self._length += len(line)
                if self._length > _LONGEST_PASSAGE and line.endswith("\n"):
                    self.cut()
        elif token["cdata"]:
            self.cut()
            self._fragments = [("<![CDATA[", ""), *entities.cdata_fragments(token["cdata"]), ("]]>", "")]
            self.cut()
        elif token["name"]:
            name = token["name"].lower()
            shown = self._shown(name, bool(token["slash"]), source.endswith("/>"))
            self._add_markup(source, shown)
            closed = name if token["slash"] else None
        else:
            self._add_markup(source, "" if source.startswith("<!--") else None)
        self._just_closed = closed

    def _add_markup(self, source: str, shown: str | None) -> None:
        if shown is None or not self._has_text:
            self.cut()
            self._parts.append(_DECLARED_ENCODING.sub(r"\1UTF-8", source))
        else:
            self._fragments.append((source, shown))

    def _shown(self, name: str, closes: bool, is_empty: bool) -> str | None:
        """What a tag is to the text around it: nothing, a space, or (None) its end."""
        raise NotImplementedError


class _HtmlFlow(_Flow):
    def __init__(self) -> None:
        super().__init__()
        self._join_lines = True

    def _shown(self, name: str, closes: bool, is_empty: bool) -> str | None:
        if name in ("pre", "textarea"):
            self._join_lines = closes
        if name == "a" == self._just_closed:  # the entries of a menu
            return None
        if not re.fullmatch(_HTML_INLINE, name):
            return None
        return " " if name in ("img", "sub", "sup") else ""


class _XmlFlow(_Flow):
    def __init__(self) -> None:
        super().__init__()
        self._open_inline: list[bool] = []

    def _shown(self, name: str, closes: bool, is_empty: bool) -> str | None:
        if closes:
            return "" if self._open_inline and self._open_inline.pop() else None
        inline = (self._has_text and name not in ("p", "br")) or bool(re.fullmatch(_XML_INLINE, name))
        if not is_empty:
            self._open_inline.append(inline)
        if not inline:
            return None
        return " " if is_empty or self._just_closed else ""
