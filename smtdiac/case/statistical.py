"""The paper's statistical system: one classifier for case by assignment, and one for case by agreement."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smtdiac.case import features
from smtdiac.case.maxent import Maxent
from smtdiac.case.rules import CASES, agrees_with, apply_rules
from smtdiac.case.words import Word, top_down

# Of the Gaussian prior. The extended features are many, and do better under a tighter one.
_PAPER_VARIANCE, _EXTENDED_VARIANCE = 1.0, 0.3

Shares = list[float]  # the probability of each of CASES


class Example(NamedTuple):
    words: list[Word]
    cases: list[str | None]  # the annotated ones: answers to learn, and never features


class _Slot(NamedTuple):
    """A word to classify, with the features that do not wait for another word's case."""

    word: Word
    agrees: bool
    features: list[str]
    ruled: str


class Classifiers:
    def __init__(self, examples: Sequence[Example], *, extended: bool = True) -> None:
        self._extended = extended
        variance = _EXTENDED_VARIANCE if extended else _PAPER_VARIANCE
        sentences = [self._slots(example.words) for example in examples]
        core, agreement = _Lessons(), _Lessons()
        for slots, example in zip(sentences, examples, strict=True):
            for slot in slots:
                if not slot.agrees:
                    core.add(slot.features, example.cases[slot.word.id - 1])
        self._core = core.learned(variance)
        # Even in training a word agrees with a predicted case: the core's, copied down the tree.
        for slots, example in zip(sentences, examples, strict=True):
            for slot, seen, _ in self._walk(slots, None):
                if slot.agrees:
                    agreement.add(seen, example.cases[slot.word.id - 1])
        self._agreement = agreement.learned(variance)

    def predict(self, words: list[Word]) -> list[Shares]:
        found = {slot.word: shares for slot, _, shares in self._walk(self._slots(words), self._agreement)}
        return [found[word] for word in words]

    def _slots(self, words: list[Word]) -> list[_Slot]:
        rulings, slots = apply_rules(words), []
        for word in top_down(words):
            ruling = rulings[word.id - 1]
            if self._extended:
                agrees = agrees_with(word) is not None
            else:
                agrees = features.first_conjunct(word).relation == "MOD"
            seen = [] if agrees else features.core_features(word)
            seen += features.extended_features(word, ruling) if self._extended else []
            slots.append(_Slot(word, agrees, seen, ruling.case))
        return slots

    def _walk(
        self, slots: list[_Slot], agreement: Maxent | None
    ) -> Iterator[tuple[_Slot, list[str], Shares]]:
        """Heads come first, so one pass does what the paper's repeated passes do."""
        cases: dict[Word | None, str] = {}
        for slot in slots:
            word, seen = slot.word, slot.features
            if not slot.agrees:
                shares = self._core.probabilities(seen)
            else:
                agreed = cases.get(agrees_with(word if self._extended else features.first_conjunct(word)), "")
                seen = seen + features.agreement_features(word, agreed)
                if self._extended:
                    seen += features.extended_agreement_features(word, agreed, cases.get(word.previous, ""))
                if agreement and word.relation != "CC":
                    shares = agreement.probabilities(seen)
                else:
                    shares = [float(case == (agreed or slot.ruled)) for case in CASES]
            cases[word] = likeliest(shares)
            yield slot, seen, shares


class _Lessons:
    def __init__(self) -> None:
        self._examples: list[list[str]] = []
        self._answers: list[int] = []

    def add(self, seen: list[str], case: str | None) -> None:
        if case:
            self._examples.append(seen)
            self._answers.append(CASES.index(case))

    def learned(self, variance: float) -> Maxent:
        return Maxent(self._examples, self._answers, len(CASES), variance)


def likeliest(shares: Shares) -> str:
    return CASES[shares.index(max(shares))]


def cross_validate(examples: Sequence[Example], folds: int, *, extended: bool = True) -> list[list[Shares]]:
    """Predictions by classifiers that never saw the sentence. Folds are runs, to keep articles whole."""
    predictions = []
    for fold in range(folds):
        start, end = (len(examples) * each // folds for each in (fold, fold + 1))
        if start < end:
            classifiers = Classifiers([*examples[:start], *examples[end:]], extended=extended)
            predictions += [classifiers.predict(example.words) for example in examples[start:end]]
    return predictions
