"""Where a system's errors are: in which part of the word, in which words, and between which labels."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set

from smtdiac.evaluation.arabic import ARABIC
from smtdiac.evaluation.measures import Reference
from smtdiac.evaluation.reading import Reader, Word

Row = dict[str, str | int | float]
_PLACES = ("ending only", "stem only", "stem and ending", "dropped or respelled")


def vocabulary(lines: Iterable[str], reader: Reader = ARABIC) -> set[str]:
    """The bare words of a corpus."""
    chunks: set[str] = set()
    for line in lines:
        chunks.update(line.split())
    return {word.letters for chunk in chunks for word in reader.words(chunk, neutral=False)}


def error_report(
    references: Sequence[str],
    hypotheses: Sequence[str],
    measure: str = "neutral",
    seen: Set[str] | None = None,
    top: int = 10,
    reader: Reader = ARABIC,
) -> dict[str, list[Row]]:
    """Tables of errors by name. `seen` is the training vocabulary; `top` cuts the ranked tables short."""
    tally = _Tally(seen or set())
    for reference, hypothesis in zip(references, hypotheses, strict=True):
        line = Reference(reference, measure, reader)
        for expected, written in line.pairs(hypothesis):
            tally.add(expected, written, line.wrong_letters(expected, written))

    name = reader.label_name
    report: dict[str, list[Row]] = {}
    report["by_place"] = [
        {
            "place": place,
            "wrong": tally.places[place],
            "share": _percent(tally.places[place], tally.places.total()),
        }
        for place in _PLACES
    ]
    report["by_ending"] = [
        {
            "ending": name(label),
            "in_reference": tally.endings[label],
            "in_hypothesis": tally.written_endings[label],
            "wrong": tally.wrong_endings[label],
            "rate": _percent(tally.wrong_endings[label], tally.endings[label]),
        }
        for label in sorted(tally.endings | tally.written_endings, key=lambda label: -tally.endings[label])
    ]
    if seen is not None:
        report["by_vocabulary"] = [
            {
                "group": group,
                "words": tally.words[group],
                "wrong": tally.wrong_words[group],
                "wer": _percent(tally.wrong_words[group], tally.words[group]),
                "wer_no_ending": _percent(tally.wrong_stems[group], tally.words[group]),
            }
            for group in ("seen", "unseen")
        ]
    report["confused_labels"] = [
        {"expected": name(expected), "written": name(written), "place": place, "count": count}
        for (expected, written, place), count in tally.confusions.most_common(top)
    ]
    report["confused_words"] = [
        {"count": count, "expected": expected, "written": written}
        for (expected, written), count in tally.word_confusions.most_common(top)
    ]
    return report


class _Tally:
    def __init__(self, seen: Set[str]) -> None:
        self._seen = seen
        self.places: Counter[str] = Counter()
        # By the label of the last letter.
        self.endings: Counter[str] = Counter()
        self.written_endings: Counter[str] = Counter()
        self.wrong_endings: Counter[str] = Counter()
        # By "seen" and "unseen".
        self.words: Counter[str] = Counter()
        self.wrong_words: Counter[str] = Counter()
        self.wrong_stems: Counter[str] = Counter()
        self.confusions: Counter[tuple[str, str, str]] = Counter()
        self.word_confusions: Counter[tuple[str, str]] = Counter()

    def add(self, expected: Word, written: Word | None, wrong: list[int]) -> None:
        last = len(expected.labels) - 1
        in_ending, in_stem = last in wrong, any(position < last for position in wrong)
        group = "seen" if expected.letters in self._seen else "unseen"
        self.words[group] += 1
        self.wrong_words[group] += bool(wrong)
        self.wrong_stems[group] += in_stem
        self.endings[expected.labels[last]] += 1
        self.wrong_endings[expected.labels[last]] += in_ending
        if written is None:
            self.places["dropped or respelled"] += bool(wrong)
            return
        self.written_endings[written.labels[last]] += 1
        if wrong:
            self.places[
                "ending only" if not in_stem else "stem and ending" if in_ending else "stem only"
            ] += 1
            self.word_confusions[expected.text, written.text] += 1
        for position in wrong:
            place = "ending" if position == last else "stem"
            self.confusions[expected.labels[position], written.labels[position], place] += 1


def _percent(part: int, whole: int) -> float:
    return 100 * part / max(1, whole)
