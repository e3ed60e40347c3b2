"""Rows of text as the review page shows them, decoded under the forms that the user has chosen."""

import bisect
import itertools
from dataclasses import replace
from typing import Any, Self

from pydantic import Field, model_validator

from smtdiac import Diacritizer, Word
from smtdiac.web.restyle import loosened, restyled
from smtdiac.web.schema import Settings, Strict, Text


class Choice(Strict):
    """`form` stands for `text[start:end]`. Unless it is `exact`, the model fills in missing marks."""

    start: int
    end: int
    form: Text = Field(min_length=1)
    exact: bool


class Row(Strict):
    text: Text
    choices: list[Choice]

    @model_validator(mode="after")
    def _choices_are_in_order(self) -> Self:
        bounds = [0, *(bound for each in self.choices for bound in (each.start, each.end)), len(self.text)]
        if bounds != sorted(bounds):
            raise ValueError("the choices must lie within the text, in order")
        return self


class Review(Settings):
    rows: list[Row]


class _Constrained:
    """A row with its chosen forms in place. Marks in a text bind the search, so they steer the neighbours."""

    def __init__(self, row: Row) -> None:
        self.text, self.choices = "", {}
        self._ends, self._shifts = [0], [0]
        taken = 0
        for choice in row.choices:
            self.text += row.text[taken : choice.start]
            self.choices[len(self.text)] = choice
            self.text += choice.form
            taken = choice.end
            self._ends.append(len(self.text))
            self._shifts.append(taken - len(self.text))
        self.text += row.text[taken:]

    def original(self, offset: int) -> int:
        """The same place in the user's text."""
        return offset + self._shifts[bisect.bisect_right(self._ends, offset) - 1]


def review(diacritizer: Diacritizer, asked: Review) -> dict[str, Any]:
    """Each row as parts that make it up: words as objects, and what lies between them as strings."""
    rows, options = list(map(_Constrained, asked.rows)), asked.options()
    texts = [row.text for row in rows]
    full = _analyze(diacritizer, texts, options | {"style": "full"})
    full = list(map(_with_exact_choices, rows, full))
    if asked.style == "full":
        styled = full
    else:
        styled = _analyze(diacritizer, texts, options)
        for row, words, shown in zip(rows, full, styled, strict=True):
            if row.choices:
                _restyle_choices(diacritizer, row, words, shown, asked)
    return {"rows": list(map(_parts, rows, full, styled))}


def _analyze(diacritizer: Diacritizer, texts: list[str], options: dict[str, Any]) -> list[list[Word]]:
    """The words of each text, in one call."""
    starts = list(itertools.accumulate((len(text) + 1 for text in texts), initial=0))
    found: list[list[Word]] = [[] for _ in texts]
    for word in diacritizer.analyze("\n".join(texts), **options):
        index = bisect.bisect_right(starts, word.start) - 1
        found[index].append(replace(word, start=word.start - starts[index], end=word.end - starts[index]))
    return found


def _with_exact_choices(row: _Constrained, words: list[Word]) -> list[Word]:
    exact = {start for start, choice in row.choices.items() if choice.exact}
    return [replace(w, marked=row.text[w.start : w.end]) if w.start in exact else w for w in words]


def _restyle_choices(
    diacritizer: Diacritizer, row: _Constrained, full: list[Word], styled: list[Word], asked: Review
) -> None:
    """Puts the chosen words of `styled` into the style, in place."""
    chosen = [index for index, word in enumerate(full) if word.start in row.choices]
    text = row.text
    for word in (full[index] for index in reversed(chosen)):
        text = text[: word.start] + loosened(word.marked, asked.style) + text[word.end :]
    loose = diacritizer.analyze(text, style=asked.style, domain=asked.domain)
    for index in chosen if len(loose) == len(full) else ():
        styled[index] = replace(styled[index], marked=restyled(full[index].marked, asked.style, loose[index]))


def _parts(row: _Constrained, full: list[Word], styled: list[Word]) -> list[Any]:
    parts: list[Any] = []
    taken = 0
    for word, shown in zip(full, styled, strict=True):
        described = {
            "start": row.original(word.start),
            "end": row.original(word.end),
            "full": word.marked,
            "shown": shown.marked,
            "confidence": round(shown.confidence, 4),
            "forms": [
                (form, round(p, 4)) for form, p in [(word.marked, word.confidence), *word.alternatives]
            ],
        }
        parts += [row.text[taken : word.start], described]
        taken = word.end
    return [*parts, row.text[taken:]]
