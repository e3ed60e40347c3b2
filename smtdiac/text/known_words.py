"""What styles and spelling rules need to ask a model's lexicon. Words are bytes of symbols or of labels."""

from typing import Protocol


class KnownWords(Protocol):
    def count(self, symbols: bytes) -> float:
        """How often training saw this very spelling."""

    def forms(self, symbols: bytes) -> list[tuple[bytes, float]]:
        """The labels and the count of each of its marked forms."""
