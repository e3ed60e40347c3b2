"""The rescorer: scorers, their weights, and the ranking that follows from them."""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from smtdiac.decoding.moses_nbest import Entry, Features, as_values, read_nbest
from smtdiac.decoding.rescoring.references import matched_to_references
from smtdiac.decoding.rescoring.weights import Weights, read_weights, write_weights
from smtdiac.decoding.rescoring.words import splitter
from smtdiac.errors import InputError
from smtdiac.text.files import display_name, read_lines

Scorer = Callable[[list[str]], float | Sequence[float]]
AnyEntry = Entry | tuple[str, Features, float]

TOTAL = "Total"  # the name under which a list's own total is weighted
_LANGUAGE_MODEL_WEIGHTS = (0.5, 0.0)  # of the log probability, and of the number of unknown words


class Rescorer:
    """Re-ranks n-best lists by a weighted sum of their own scores and those of added scorers.

        rescorer = Rescorer()
        rescorer.add_language_model("words.arpa")
        rescorer.add("InLexicon", lambda words: sum(word in lexicon for word in words))
        rescorer.tune("dev.nbest", "dev.txt")
        best = [rescorer.rerank(entries)[0].text for entries in Rescorer.read("test.nbest")]

    `tokenize` says what a scorer's words are: "punctuation" splits it off the words, "spaces" splits only at
    white space, and "moses" uses the Moses tokenizer.
    """

    def __init__(self, *, tokenize: str = "punctuation") -> None:
        self._split = splitter(tokenize)
        self._scorers: dict[str, Scorer] = {}
        self._weights: Weights = {TOTAL: [1.0]}

    @property
    def weights(self) -> dict[str, list[float]]:
        """A copy of the weights. "Total" is the list's own total; a feature not named here counts 0."""
        return {name: list(values) for name, values in self._weights.items()}

    def add(self, name: str, scorer: Scorer, weight: float | Sequence[float] = 1.0) -> None:
        """Add a function from a hypothesis' words to a number, or to as many numbers as it has weights."""
        if not re.fullmatch(r"\w[\w.-]*", name):
            raise InputError(f"a scorer's name is letters, digits, '_', '.' and '-', which {name!r} is not")
        if name in self._scorers or name == TOTAL:
            raise InputError(f"the name '{name}' is taken")
        self._weights[name] = _finite(weight, f"the weight of '{name}'")
        self._scorers[name] = scorer

    def add_language_model(self, path: str | Path) -> None:
        """Add an ARPA or KenLM binary model of words, as the feature KenLM0, then KenLM1 and so on."""
        from smtdiac.decoding.rescoring.language_models import KenLMScorer

        self.add(self._next_name("KenLM"), KenLMScorer(path), _LANGUAGE_MODEL_WEIGHTS)

    def add_suffix_array(self, corpus: str | Path, order: int = 6, *, encoding: str | None = None) -> None:
        """Add a suffix-array model of a marked corpus, as the feature SuffixArray0, and so on."""
        from smtdiac.decoding.rescoring.language_models import SuffixArrayScorer

        scorer = SuffixArrayScorer(corpus, order, self._split, encoding)
        self.add(self._next_name("SuffixArray"), scorer, _LANGUAGE_MODEL_WEIGHTS)

    @staticmethod
    def read(path: str | Path, *, encoding: str | None = None) -> Iterator[list[Entry]]:
        """The lists of a Moses n-best file."""
        return (nbest.entries for nbest in read_nbest(path, encoding))

    def rerank(self, entries: Iterable[AnyEntry]) -> list[Entry]:
        """One list of (text, features, total), best first, with the scorers' features and new totals.

        Entries that tie keep their order.
        """
        scored = self._scored(entries)
        self._check_features_present(scored)
        ranked = [Entry(entry.text, entry.features, self._total(entry), entry.extra) for entry in scored]
        return sorted(ranked, key=lambda entry: -entry.total)

    def tune(
        self,
        lists: str | Path | Iterable[Iterable[AnyEntry]],
        references: str | Path | Sequence[str],
        *,
        measure: str = "neutral",
        buckwalter: bool = False,
        seed: int = 0,
    ) -> None:
        """Find the weights that give the fewest wrong words, from files or from lists in memory.

        `measure` is one of `smtdiac evaluate`, or "edit" for the edit distance in words. With `buckwalter`,
        the texts are in that transliteration.
        """
        from smtdiac.decoding.rescoring.tuning import tuned_weights

        pairs = ((self._scored(entries), reference) for entries, reference in _paired(lists, references))
        self._weights = tuned_weights(pairs, self._weights, TOTAL, measure, buckwalter, seed)

    def save_weights(self, path: str | Path) -> None:
        write_weights(path, self._weights)

    def load_weights(self, path: str | Path) -> None:
        """Take all weights from a file. Add the scorers first: each must have its weights there."""
        weights = read_weights(path)
        for name in self._scorers:
            if (found := len(weights.get(name, ()))) != (needed := len(self._weights[name])):
                raise InputError(
                    f"{display_name(path)}: the scorer '{name}' needs {needed} weights, not {found}. "
                    "Tune again with the scorers you now use"
                )
        self._weights = weights

    def _next_name(self, kind: str) -> str:
        names = (f"{kind}{number}" for number in range(len(self._scorers) + 1))
        return next(name for name in names if name not in self._scorers)

    def _scored(self, entries: Iterable[AnyEntry]) -> list[Entry]:
        scored = []
        for entry in (Entry(*fields) for fields in entries):
            if TOTAL in entry.features:
                raise InputError(f"a list's feature cannot be named '{TOTAL}', which stands for its total")
            words = self._split(entry.text)
            added = {
                name: _finite(scorer(words.copy()), f"the score from '{name}'")
                for name, scorer in self._scorers.items()
            }
            scored.append(Entry(entry.text, {**entry.features, **added}, entry.total, entry.extra))
        return scored

    def _total(self, entry: Entry) -> float:
        total = 0.0
        for name, value in (*entry.features.items(), (TOTAL, entry.total)):
            if (weights := self._weights.get(name)) is not None:
                values = as_values(value)
                if len(values) != len(weights):
                    raise InputError(f"'{name}' has {len(values)} values but {len(weights)} weights")
                total += sum(map(operator.mul, weights, values))
        return total

    def _check_features_present(self, entries: list[Entry]) -> None:
        for name, weights in self._weights.items():
            # Moses marks with an underscore the sparse features, which are left out where they are zero.
            needed = entries and any(weights) and name != TOTAL and "_" not in name
            if needed and not any(name in entry.features for entry in entries):
                raise InputError(
                    f"there are weights for '{name}', which neither the list nor a scorer gives. "
                    "Use the decoder and the scorers that the weights were tuned with"
                )


def _finite(value: float | Sequence[float], what: str) -> list[float]:
    try:
        values = list(map(float, as_values(value)))
    except (TypeError, ValueError):
        values = []
    if not values or not all(map(math.isfinite, values)):
        raise InputError(f"{what} must be one or more finite numbers, not {value!r}")
    return values


def _paired(
    lists: str | Path | Iterable[Iterable[AnyEntry]], references: str | Path | Sequence[str]
) -> Iterator[tuple[Iterable[AnyEntry], str]]:
    if isinstance(references, (str, Path)):
        name, lines = references, list(read_lines(references))
    else:
        name, lines = "the references", list(references)
    if isinstance(lists, (str, Path)):
        lists = (nbest.entries for nbest in matched_to_references(read_nbest(lists), lines, lists, name))
    count = 0
    for count, entries in enumerate(lists, 1):
        if count <= len(lines):
            yield entries, lines[count - 1]
    if count > len(lines) or any(line.strip() for line in lines[count:]):
        raise InputError(f"there are {count} lists but {len(lines)} references")
