"""What the measures need from a script: its words, with one label for each letter."""

from typing import NamedTuple, Protocol


class Word(NamedTuple):
    text: str
    letters: str
    key: str  # equal for two spellings of the same word, and as long as `letters`
    labels: tuple[str, ...]


class Reader(Protocol):
    """One script's rules for scoring."""

    code: str

    def words(self, line: str, neutral: bool) -> list[Word]:
        """The words in this script. With `neutral`, their labels lose what is only house style."""

    def other_text(self, line: str) -> str:
        """The line with those words blanked out."""

    def label_name(self, label: str) -> str:
        """A label in words, for reports."""
