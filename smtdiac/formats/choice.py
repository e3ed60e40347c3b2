"""Which format a file has, and the pieces that it falls into."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from smtdiac.errors import InputError
from smtdiac.formats.pieces import Piece, PlainText
from smtdiac.text.compression import SUFFIXES
from smtdiac.text.files import BOM

EXTENSIONS = {
    "text": (),
    "jsonl": (".jsonl", ".ndjson"),
    "json": (".json",),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "html": (".html", ".htm", ".xhtml"),
    "xml": (".xml", ".svg", ".tei", ".tmx", ".xlf", ".xliff", ".ssml", ".ttml", ".rss"),
    "srt": (".srt",),
    "vtt": (".vtt",),
    "ass": (".ass", ".ssa"),
}
_RECORDS, _TABLES = ("jsonl", "json"), ("csv", "tsv")


class Format(NamedTuple):
    """How to read one file."""

    kind: str = "text"
    encoding: str | None = None
    names: tuple[str, ...] = ()  # of the fields or columns
    separator: str | None = None

    @property
    def has_tags(self) -> bool:
        return self.kind not in ("text", *_RECORDS, *_TABLES)

    def pieces(self, chunks: Iterable[str], name: str) -> Iterator[Piece]:
        chunks = iter(chunks)
        first = next(chunks, "")
        if first.startswith(BOM):
            yield [BOM]
        yield from self._parse(itertools.chain([first.removeprefix(BOM)], chunks), name)

    def _parse(self, chunks: Iterable[str], name: str) -> Iterator[Piece]:
        # Imported here because their patterns take time to compile, and most runs are on plain text.
        if self.kind in _RECORDS:
            from smtdiac.formats import records

            parse = records.json_pieces if self.kind == "json" else records.jsonl_pieces
            return parse(chunks, name, self.names)
        if self.kind in _TABLES and self.names:
            from smtdiac.formats import tables

            return tables.table_pieces(chunks, name, self.names, self.separator)
        if self.has_tags:
            from smtdiac.formats import markup, subtitles

            return {
                "html": markup.html_pieces,
                "xml": markup.xml_pieces,
                "srt": subtitles.srt_pieces,
                "vtt": subtitles.vtt_pieces,
                "ass": subtitles.ass_pieces,
            }[self.kind](chunks, name)
        return ([PlainText(chunk)] for chunk in chunks if chunk)


class FormatOptions(NamedTuple):
    """What the user said about all the files of a run."""

    kind: str | None = None
    encoding: str | None = None
    fields: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    separator: str | None = None

    def formats(self, paths: Sequence[str]) -> list[Format]:
        """Each file's format. Where no name says JSON, --field makes JSON Lines of the plain files."""
        kinds = [self.kind or _kind_by_name(path) for path in paths]
        for names, family, flag in ((self.fields, _RECORDS, "--field"), (self.columns, _TABLES, "--column")):
            if names and kinds and not set(family) & set(kinds):
                if self.kind or "text" not in kinds:
                    raise InputError(
                        f"{flag} is for {' and '.join(family)} files, and the input is {kinds[0]}. "
                        "--field picks from JSON, --column from a table, and --format names the format"
                    )
                kinds = [family[0] if kind == "text" else kind for kind in kinds]
        formats = {kind: self._format(kind) for kind in set(kinds)}
        return [formats[kind] for kind in kinds]

    def _format(self, kind: str) -> Format:
        if kind in _TABLES:
            separator = self.separator or ("\t" if self.kind == "tsv" else None)
            return Format(kind, self.encoding, self.columns, separator)
        return Format(kind, self.encoding, self.fields if kind in _RECORDS else ())


def _kind_by_name(path: str) -> str:
    name = PurePath(path.lower())
    suffix = PurePath(name.stem).suffix if name.suffix in SUFFIXES else name.suffix
    return next((kind for kind, suffixes in EXTENSIONS.items() if suffix in suffixes), "text")
