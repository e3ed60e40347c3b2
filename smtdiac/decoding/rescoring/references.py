"""N-best lists against their references: the errors of each hypothesis, and the oracle."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from smtdiac.decoding.moses_nbest import Entry, NBestList
from smtdiac.errors import InputError
from smtdiac.evaluation.measures import Reference
from smtdiac.text.buckwalter import from_buckwalter
from smtdiac.text.files import display_name
from smtdiac.text.moses import unescape

EDIT_DISTANCE = "edit"  # the measure for lists in any language


def count_errors(
    reference: str, texts: Sequence[str], measure: str, buckwalter: bool
) -> tuple[int, list[int]]:
    """The number of words in the reference, and each text's number of wrong words."""
    reference = unescape(reference)  # those who have Moses lists often have escaped references too
    if buckwalter:
        reference, texts = from_buckwalter(reference), [from_buckwalter(text) for text in texts]
    if measure == EDIT_DISTANCE:
        words = reference.split()
        return len(words), [edit_distance(words, text.split()) for text in texts]
    line = Reference(reference, measure)
    return line.counts(reference).words, list(map(line.wrong_words, texts))


def edit_distance(first: Sequence[str], second: Sequence[str]) -> int:
    """The fewest insertions, deletions and substitutions that turn one into the other."""
    row = list(range(len(second) + 1))
    for number, word in enumerate(first, 1):
        above, row = row, [number]
        for other, diagonal, up in zip(second, above, above[1:], strict=False):
            row.append(min(diagonal + (word != other), up + 1, row[-1] + 1))
    return row[-1]


def matched_to_references(
    lists: Iterable[NBestList], references: Sequence[str], lists_path: str | Path, references_path: str | Path
) -> Iterator[NBestList]:
    """The lists, checked to be one for each reference line. Blank lines at the end need none."""
    lists_name, references_name = display_name(lists_path), display_name(references_path)
    expected = 0
    for nbest in lists:
        if expected == len(references):
            raise InputError(
                f"{lists_name}, line {nbest.line}: the list with id {nbest.id} has no reference, "
                f"because {references_name} ends at line {len(references)}"
            )
        if nbest.id != expected:
            raise InputError(
                f"{lists_name}, line {nbest.line}: found id {nbest.id}, but line {expected + 1} of "
                f"{references_name} needs a list with id {expected}"
            )
        expected += 1
        yield nbest
    if any(line.strip() for line in references[expected:]):
        raise InputError(
            f"{references_name}, line {expected + 1}: {lists_name} has no list with id {expected}"
        )


def check_words_found(words: int) -> None:
    if not words:
        raise InputError(
            "the references have no Arabic words to score. Use --buckwalter if they are transliterated, "
            f"or --measure {EDIT_DISTANCE} for another language"
        )


@dataclass
class OracleReport:
    """Wrong words in the first hypothesis of each list, in the one chosen, and in the least wrong one."""

    measure: str
    buckwalter: bool = False
    lists: int = 0
    hypotheses: int = 0
    words: int = 0
    first: int = 0
    chosen: int = 0
    oracle: int = 0

    def add(self, reference: str, entries: Sequence[Entry], chosen: Entry) -> None:
        texts = [chosen.text, *(entry.text for entry in entries)]
        words, errors = count_errors(reference, texts, self.measure, self.buckwalter)
        self.lists += 1
        self.hypotheses += len(entries)
        self.words += words
        self.chosen += errors[0]
        self.first += errors[1]
        self.oracle += min(errors)

    def __str__(self) -> str:
        rates = {"first in each list": self.first, "after rescoring": self.chosen, "oracle": self.oracle}
        sizes = f"{self.words:,} words, {self.lists:,} lists, {self.hypotheses:,} hypotheses"
        lines = (f"  {name:<20}{100 * wrong / max(1, self.words):6.2f}%" for name, wrong in rates.items())
        return "\n".join([f"WER ({self.measure}) on {sizes}:", *lines])
