"""The unit of work: a stretch of a file that any process can mark on its own."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

Marker = Callable[[list[str]], list[str]]


class Slot(Protocol):
    """A text to mark, which knows how its format spells it."""

    @property
    def text(self) -> str: ...

    def spell(self, marked: str) -> str: ...


class PlainText(NamedTuple):
    text: str

    def spell(self, marked: str) -> str:
        return marked


# A string in a piece is copied as it is.
Part = str | Slot
Piece = Sequence[Part]


def keeping_pace(chunks: Iterable[str], backlog: Callable[[], int]) -> Iterator[str]:
    """For a parser that scans its unfinished text anew with every chunk: as that grows, so do the chunks."""
    held: list[str] = []
    length = 0
    for chunk in chunks:
        held.append(chunk)
        length += len(chunk)
        if length >= backlog() - 100_000:
            yield "".join(held)
            held, length = [], 0
    if held:
        yield "".join(held)


def render(piece: Piece, marker: Marker) -> bytes:
    """The piece in UTF-8, with its slots marked in one call."""
    texts = [part.text for part in piece if not isinstance(part, str)]
    marked = iter(marker(texts) if texts else [])
    return "".join(part if isinstance(part, str) else part.spell(next(marked)) for part in piece).encode()
