"""Diacritic and word error rates. A measure is counts for each line, and a function of their sum."""

import difflib
import operator
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from smtdiac import __version__
from smtdiac.errors import InputError
from smtdiac.evaluation.arabic import ARABIC
from smtdiac.evaluation.reading import Reader, Word

MEASURES = ("strict", "marked", "neutral", "zitouni")
# Each rate, as the fields of `Counts` that are its numerator and denominator.
RATES = {
    "der": ("wrong_letters", "letters"),
    "wer": ("wrong_words", "words"),
    "der_no_ending": ("wrong_letters_no_ending", "letters_no_ending"),
    "wer_no_ending": ("wrong_words_no_ending", "words"),
}
# A number, a foreign word, or one punctuation mark.
_OTHER_TOKEN = re.compile(r"\w+(?:[.,٫٬]\d+)*|[^\w\s]")
_KEY, _LABELS = operator.attrgetter("key"), operator.attrgetter("labels")


class Counts(NamedTuple):
    """What a line adds to the rates. A word's ending is its last letter."""

    words: int = 0
    letters: int = 0
    letters_no_ending: int = 0
    wrong_words: int = 0
    wrong_letters: int = 0
    wrong_words_no_ending: int = 0
    wrong_letters_no_ending: int = 0
    lost_words: int = 0  # dropped or respelled by the hypothesis, and so wrong throughout

    def rate(self, name: str) -> float:
        wrong, counted = (int(getattr(self, field)) for field in RATES[name])
        return 100 * wrong / max(1, counted)


@dataclass(frozen=True)
class Score:
    """Error rates in percent, the counts behind them, and how they were measured."""

    der: float
    wer: float
    der_no_ending: float
    wer_no_ending: float
    counts: Counts
    signature: str


class Reference:
    """One correct line, read once, to which any number of hypotheses can be compared."""

    def __init__(self, line: str, measure: str = "neutral", reader: Reader = ARABIC) -> None:
        if measure not in MEASURES:
            raise InputError(f"unknown measure '{measure}': choose one of {', '.join(MEASURES)}")
        self._reader = reader
        self._neutral = measure == "neutral"
        self._skip_bare = measure == "marked"
        self.words = reader.words(line, self._neutral)
        self._keys = [word.key for word in self.words]
        self._labels = [word.labels for word in self.words]

        sizes = [self._counted(word.labels) for word in self.words]
        stem_sizes = [self._counted(word.labels[:-1]) for word in self.words]
        if measure == "zitouni":
            others = [sum(map(str.isalnum, token)) for token in self._other_tokens(line)]
            sizes += others
            stem_sizes += [max(0, size - 1) for size in others]
        self._sizes = (len(sizes), sum(sizes), sum(stem_sizes))

    def pairs(self, hypothesis: str) -> Iterator[tuple[Word, Word | None]]:
        """Each reference word, with the same word in the hypothesis unless that lost it."""
        written = self._reader.words(hypothesis, self._neutral)
        keys = [word.key for word in written]
        if keys == self._keys:
            return zip(self.words, written, strict=True)
        partners: list[Word | None] = [None] * len(self.words)
        matcher = difflib.SequenceMatcher(None, self._keys, keys, autojunk=False)
        for ours, theirs, size in matcher.get_matching_blocks():
            partners[ours : ours + size] = written[theirs : theirs + size]
        return zip(self.words, partners, strict=True)

    def wrong_letters(self, expected: Word, written: Word | None) -> list[int]:
        """The positions of the letters that count as errors."""
        if written is not None and written.labels == expected.labels:
            return []
        return [
            position
            for position, label in enumerate(expected.labels)
            if (written is None or written.labels[position] != label) and (label or not self._skip_bare)
        ]

    def counts(self, hypothesis: str) -> Counts:
        words = letters = stems = stem_letters = lost = 0
        for expected, written in self.pairs(hypothesis):
            if expected is written:
                continue
            lost += written is None
            if wrong := self.wrong_letters(expected, written):
                in_stem = len(wrong) - (wrong[-1] == len(expected.labels) - 1)
                words += 1
                letters += len(wrong)
                stems += in_stem > 0
                stem_letters += in_stem
        return Counts(*self._sizes, words, letters, stems, stem_letters, lost)

    def wrong_words(self, hypothesis: str) -> int:
        """As in `counts`, but quick enough for every entry of a long list."""
        written = self._reader.words(hypothesis, self._neutral)
        if self._skip_bare or list(map(_KEY, written)) != self._keys:
            return self.counts(hypothesis).wrong_words
        return sum(map(operator.ne, map(_LABELS, written), self._labels))

    def _counted(self, labels: tuple[str, ...]) -> int:
        return len(labels) - labels.count("") if self._skip_bare else len(labels)

    def _other_tokens(self, line: str) -> list[str]:
        # Direction marks and other invisible characters are not tokens.
        tokens = (match[0] for match in _OTHER_TOKEN.finditer(self._reader.other_text(line)))
        return [token for token in tokens if token.isprintable()]


def line_counts(reference: str, hypothesis: str, measure: str = "neutral", reader: Reader = ARABIC) -> Counts:
    """The counts of one line. For many hypotheses of one line, `Reference.counts` is quicker."""
    return Reference(reference, measure, reader).counts(hypothesis)


def word_errors(
    reference: str, hypothesis: str, measure: str = "neutral", reader: Reader = ARABIC
) -> list[bool]:
    """For each word of the reference in the reader's script, whether the hypothesis has it wrong."""
    line = Reference(reference, measure, reader)
    return [bool(line.wrong_letters(*pair)) for pair in line.pairs(hypothesis)]


def corpus_counts(
    references: Sequence[str], hypotheses: Sequence[str], measure: str = "neutral", reader: Reader = ARABIC
) -> list[Counts]:
    """The counts of every line."""
    if isinstance(references, str) or isinstance(hypotheses, str):
        raise InputError("references and hypotheses are lists of lines, not single strings")
    if len(references) != len(hypotheses):
        raise InputError(f"there are {len(references)} references but {len(hypotheses)} hypotheses")
    return [line_counts(*pair, measure, reader) for pair in zip(references, hypotheses, strict=True)]


def summarize(lines: Iterable[Counts], measure: str = "neutral", reader: Reader = ARABIC) -> Score:
    """The rates over all lines."""
    total = Counts(*map(sum, zip(*lines, strict=True)))
    signature = f"measure:{measure}|language:{reader.code}|smtdiac:{__version__}"
    return Score(**{name: total.rate(name) for name in RATES}, counts=total, signature=signature)


def score(
    references: Sequence[str], hypotheses: Sequence[str], measure: str = "neutral", reader: Reader = ARABIC
) -> Score:
    """The error rates of `hypotheses`, line for line against `references`."""
    return summarize(corpus_counts(references, hypotheses, measure, reader), measure, reader)
