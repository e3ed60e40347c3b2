"""CSV and TSV: the chosen columns are marked where they stand, whatever the separator and the quoting."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from smtdiac.errors import InputError
from smtdiac.formats.pieces import Part, Piece, keeping_pace
from smtdiac.text.encodings import count_line_ends
from smtdiac.text.files import MAX_LINE_CHARACTERS, split_lines

_SEPARATORS = "\t,;|،؛"
_NO_SEPARATOR = "\n"
_LINES_ABOVE_HEADER = 50
_QUOTED = r' *"(?:[^"]++|"")*+"'
_WELL_QUOTED = re.compile(r'( *")((?:[^"]++|"")*+)(" *)')


class _Row(NamedTuple):
    cells: list[str]  # as the file spells them
    line_end: str
    end: int


class _Layout(NamedTuple):
    separator: str
    columns: list[int]
    width: int | None  # None for a table without a header
    body_start: int


class _Cell(NamedTuple):
    text: str
    separator: str
    quotes: tuple[str, str] | None

    def spell(self, marked: str) -> str:
        # Only Buckwalter can bring in a separator: | is one of its letters.
        if self.quotes is None and marked.count(self.separator) == self.text.count(self.separator):
            return marked
        opening, closing = self.quotes or ('"', '"')
        return opening + marked.replace('"', '""') + closing


class _RowReader:
    def __init__(self, separator: str, width: int | None = None) -> None:
        self._separator, self._width = separator, width
        sign = re.escape(separator)
        plain = rf"[^{sign}\r\n]*+"
        if separator == "\t":
            # Many TSV files have no quoting, so a quote counts only if it encloses the whole cell.
            cell = rf'{_QUOTED} *(?![^\t\r\n])|(?={_QUOTED}|(?! *")){plain}'
        else:
            cell = rf'(?:{_QUOTED}|(?! *")){plain}'
        self._cell = re.compile(rf"({cell})(\r\n|[\r\n]|{sign}|\Z)")
        self._line = re.compile(r"([^\r\n]*+)(\r\n|[\r\n]|\Z)")

    def row(self, source: str, start: int, is_complete: bool) -> _Row | None:
        """The row at `start`, or None if a quote is still open at the end of `source`."""
        line = self._line.match(source, start)
        assert line
        unquoted = _Row(line[1].split(self._separator), line[2], line.end())
        if '"' not in line[1]:
            return unquoted
        cells, position = [], start
        while found := self._cell.match(source, position):
            cells.append(found[1])
            position = found.end()
            if found[2] != self._separator or self._separator == _NO_SEPARATOR:
                if position > line.end() and self._are_unquoted_rows(source[start:position]):
                    return unquoted
                return _Row(cells, found[2], position)
        return unquoted if is_complete and self._separator in ("\t", _NO_SEPARATOR) else None

    def _are_unquoted_rows(self, text: str) -> bool:
        """Whether these are whole rows of TSV, with a quotation that opens in one and closes in another."""
        return self._separator == "\t" and all(
            line.count("\t") + 1 == self._width for line in split_lines(text)
        )


def table_pieces(
    chunks: Iterable[str], name: str, columns: Sequence[str], separator: str | None
) -> Iterator[Piece]:
    chunks = iter(chunks)
    head, layout = "", None
    for chunk in chunks:
        head += chunk
        layout = _find_layout(head, name, columns, separator)
        if layout or count_line_ends(head) > _LINES_ABOVE_HEADER:
            break
    if layout:
        yield [head[: layout.body_start]]
        line = 1 + count_line_ends(head[: layout.body_start])
        yield from _body(itertools.chain([head[layout.body_start :]], chunks), name, layout, line)
    elif head.strip():
        first = next(line for line in split_lines(head) if line.strip()).strip()
        raise InputError(
            f"{name}: no header row has the column {' and '.join(map(repr, columns))}. The file starts with "
            f"{first[:200]!r}. For a table without a header, give the column's number, from 1"
        )
    else:
        yield [head]


def _body(chunks: Iterable[str], name: str, layout: _Layout, line: int) -> Iterator[Piece]:
    reader = _RowReader(layout.separator, layout.width)
    rest, widest = "", 0
    chunks = keeping_pace(chunks, lambda: len(rest))
    for chunk in itertools.chain(chunks, [None]):
        source, position = rest + (chunk or ""), 0
        is_complete = chunk is None or len(rest) > MAX_LINE_CHARACTERS
        parts: list[Part] = []
        while position < len(source) and (row := reader.row(source, position, is_complete)):
            if layout.width and any(cell.strip() for cell in row.cells[layout.width :]):
                raise InputError(
                    f"{name}, line {line + count_line_ends(source[:position])}: {len(row.cells)} cells "
                    f"under a header of {layout.width}. "
                    f"Put quotes around a cell that holds {layout.separator!r}"
                )
            parts += _row_parts(row, layout)
            position, widest = row.end, max(widest, len(row.cells))
        rest = source[position:]
        line += count_line_ends(source[:position])
        if rest and is_complete:
            raise InputError(f"{name}, line {line}: a quote opens a cell and is never closed")
        yield parts
    if not layout.width and 0 < widest <= layout.columns[-1]:
        raise InputError(f"{name}: no row has a column {layout.columns[-1] + 1}; the widest has {widest}")


def _row_parts(row: _Row, layout: _Layout) -> list[Part]:
    parts: list[Part] = []
    for index, source in enumerate(row.cells):
        if index:
            parts.append(layout.separator)
        parts.append(_cell(source, layout.separator) if index in layout.columns else source)
    return [*parts, row.line_end]


def _cell(source: str, separator: str) -> _Cell:
    if quoted := _WELL_QUOTED.fullmatch(source):
        return _Cell(quoted[2].replace('""', '"'), separator, (quoted[1], quoted[3]))
    return _Cell(source, separator, None)


def _find_layout(head: str, name: str, columns: Sequence[str], separator: str | None) -> _Layout | None:
    start = 0
    if hint := re.match(r'(?i)"?sep=([^\r\n])"?[,;\t]*(?:\r\n|[\r\n])', head):  # Excel's
        separator, start = separator or hint[1], hint.end()
    tables = {sign: _first_rows(head, start, sign) for sign in separator or _SEPARATORS}
    if all(re.fullmatch("[1-9][0-9]{0,2}", column) for column in columns):
        sign = max(tables, key=lambda sign: _regularity(tables[sign]))
        numbered = _Layout(sign, sorted(int(column) - 1 for column in columns), None, start)
        return numbered if head[start:].strip() else None
    headers = [
        _Layout(sign if len(row.cells) > 1 or separator else _NO_SEPARATOR, found, len(row.cells), row.end)
        for sign, rows in tables.items()
        for row in rows
        if (found := _find_columns(row, name, columns))
    ]
    # A title may be the column's name too, but it is alone in its row.
    wide = [layout for layout in headers if layout.width != 1]
    return min(wide or headers, key=lambda layout: (layout.body_start, -(layout.width or 0)), default=None)


def _first_rows(head: str, position: int, separator: str) -> list[_Row]:
    reader = _RowReader(separator)
    rows: list[_Row] = []
    while position < len(head) and len(rows) <= _LINES_ABOVE_HEADER:
        row = reader.row(head, position, is_complete=False)
        if row is None:
            break
        rows.append(row)
        position = row.end
    return rows


def _find_columns(row: _Row, name: str, columns: Sequence[str]) -> list[int] | None:
    titles = [_cell(source, _NO_SEPARATOR).text.strip() for source in row.cells]
    found = []
    for column in columns:
        places = [index for index, title in enumerate(titles) if title == column.strip()] or [
            index for index, title in enumerate(titles) if title.casefold() == column.strip().casefold()
        ]
        if len(places) > 1:
            raise InputError(f"{name}: {len(places)} columns are named {column!r}. Give its number, from 1")
        if not places:
            return None
        found += places
    return sorted(found)


def _regularity(rows: list[_Row]) -> int:
    """How many rows agree on a number of cells above one."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(widths.values(), default=0)
