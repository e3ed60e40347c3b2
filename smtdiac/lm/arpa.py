"""Writing back-off models in the ARPA format."""

from collections.abc import Iterator, Sequence

import numpy as np

from smtdiac.lm.backoff import BackoffModel, Order
from smtdiac.lm.counts import spell_ngrams

SPECIAL_WORDS = ("<unk>", "<s>", "</s>")
_ROWS_AT_ONCE = 100_000


def arpa_lines(model: BackoffModel, words: Sequence[str]) -> Iterator[str]:
    """`words` names the vocabulary after the three special words."""
    model = [order for order in model if len(order.word)]
    if len(model) == 1:  # KenLM reads no model without a section of bigrams
        model.append(Order(*(column[:0] for column in model[0])))
    names = np.array([*SPECIAL_WORDS, *words], object)
    yield "\\data\\\n"
    for size, order in enumerate(model, 1):
        yield f"ngram {size}={len(order.word)}\n"
    for size, order in enumerate(model, 1):
        yield f"\n\\{size}-grams:\n"
        for first in range(0, len(order.word), _ROWS_AT_ONCE):
            rows = np.arange(first, min(first + _ROWS_AT_ONCE, len(order.word)))
            ngrams = spell_ngrams(
                [each.context for each in model[:size]], [each.word for each in model[:size]], rows
            )
            columns = (order.log_probability[rows], names[ngrams], order.log_backoff[rows])
            for probability, ngram, backoff in zip(*(column.tolist() for column in columns), strict=True):
                yield f"{probability:.7g}\t{' '.join(ngram)}" + (f"\t{backoff:.7g}\n" if backoff else "\n")
    yield "\n\\end\\\n"
