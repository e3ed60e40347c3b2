"""Word-level language models as scorers. Each gives a natural log probability and its unknown words."""

import math
import operator
import re
import unicodedata
from collections.abc import Callable, Container
from pathlib import Path

from smtdiac._memo import Memo
from smtdiac._progress import progress
from smtdiac.decoding.rescoring.kenlm_loading import load_kenlm
from smtdiac.errors import InputError
from smtdiac.lm.suffix_array import SuffixArrayModel
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.moses import escape, unescape

_VOWEL_THEN_SHADDA = re.compile("([\u064b-\u0650])\u0651")
_FIRST, _SECOND = operator.itemgetter(0), operator.itemgetter(1)
_LOG10_OF_NEVER = -99.0  # what ARPA files write for a probability of zero


class KenLMScorer:
    """Any ARPA or KenLM binary model."""

    def __init__(self, path: str | Path) -> None:
        self._model = load_kenlm(path)
        self._path = Path(path).absolute()
        self._spellings = _Spellings(self._model)

    def __reduce__(self) -> tuple[type["KenLMScorer"], tuple[Path]]:
        return KenLMScorer, (self._path,)

    def __call__(self, words: list[str]) -> tuple[float, float]:
        spelled, unknown = self._spellings.of(words)
        scores = list(map(_FIRST, self._model.full_scores(" ".join(spelled))))
        # Summed here because KenLM's own sum is in single precision, too coarse for long lines.
        if (log10 := sum(scores)) == -math.inf:
            log10 = sum(_LOG10_OF_NEVER if score == -math.inf else score for score in scores)
        return log10 * math.log(10), unknown


class SuffixArrayScorer:
    """The n-grams of a marked corpus."""

    def __init__(
        self, corpus: str | Path, order: int, split: Callable[[str], list[str]], encoding: str | None = None
    ) -> None:
        lines = progress(read_lines(corpus, encoding), "Indexing the corpus", "lines")
        self._model = SuffixArrayModel((split(unescape(line)) for line in lines), order)
        if not self._model.vocabulary_size:
            raise InputError(f"{display_name(corpus)}: the corpus has no words")
        self._spellings = _Spellings(self._model)

    def __call__(self, words: list[str]) -> tuple[float, float]:
        spelled, unknown = self._spellings.of(words)
        return self._model.log_probability(spelled), unknown


class _Spellings:
    """Finds how a model spells a word: perhaps escaped for Moses, or with shadda and vowel swapped."""

    def __init__(self, vocabulary: Container[str]) -> None:
        self._vocabulary = vocabulary
        self._found = Memo(self._find)

    def of(self, words: list[str]) -> tuple[list[str], int]:
        """The words as the model has them, and how many of them it lacks."""
        found = list(map(self._found.__getitem__, words))
        return list(map(_FIRST, found)), sum(map(_SECOND, found))

    def _find(self, word: str) -> tuple[str, bool]:
        composed = unicodedata.normalize("NFC", word)
        forms = (word, escape(word), composed, _VOWEL_THEN_SHADDA.sub("\u0651\\1", composed))
        return next(((form, False) for form in forms if form in self._vocabulary), (word, True))
