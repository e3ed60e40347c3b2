"""Figures as plain-text tables."""

import unicodedata
from collections.abc import Mapping, Sequence

HEADINGS = {"der": "DER", "wer": "WER", "der_no_ending": "DER, no ending", "wer_no_ending": "WER, no ending"}


def format_table(rows: Sequence[Mapping[str, object]]) -> str:
    """Rows with the same keys, under those keys as headings. Numbers stand to the right."""
    if not rows:
        return "(none)"
    columns = []
    for key, first in rows[0].items():
        cells = [HEADINGS.get(key, key.replace("_", " ")), *(_cell(row[key]) for row in rows)]
        width = max(map(_width, cells))
        padding = [" " * (width - _width(cell)) for cell in cells]
        pairs = zip(cells, padding, strict=True)
        columns.append([cell + pad if isinstance(first, str) else pad + cell for cell, pad in pairs])
    return "\n".join("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def _width(cell: str) -> int:
    return sum(not unicodedata.combining(character) for character in cell)
