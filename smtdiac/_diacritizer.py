"""The public door to a model."""

import functools
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from smtdiac._marking import Choices, Options, Passage
from smtdiac.decoding.engine import Engine
from smtdiac.errors import InputError, ModelError
from smtdiac.model.model import DEFAULT, FAST, Model
from smtdiac.text import weave
from smtdiac.text.scripts import script_of

if TYPE_CHECKING:
    from smtdiac._analysis import Word
    from smtdiac.decoding.moses_nbest import Entry
    from smtdiac.decoding.rescoring import Rescorer

_PIECE_CHARACTERS = 30_000  # the arrays of one piece stay in the processor's cache
_LIST_SIZE = 100


class Diacritizer:
    """Marks text with one model. It is thread-safe, and pickles as the path of its model."""

    def __init__(self, model: Model, path: Path | None) -> None:
        """Use `Diacritizer.load`."""
        self._model, self._path = model, path
        self._engines = {DEFAULT: model.engine(model.profiles[DEFAULT])}

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> "Diacritizer":
        """Open a model file, or the bundled model. Raises ModelError if it is unusable."""
        if path is None:
            return cls(Model.load(), None)
        return cls(Model.load(Path(path)), Path(path).absolute())

    @property
    def fingerprint(self) -> str:
        """The model's checksum."""
        return self._model.checksum

    def diacritize(
        self,
        text: str,
        *,
        rescorer: "Rescorer | None" = None,
        list_size: int = _LIST_SIZE,
        **options: Unpack[Options],
    ) -> str:
        """The text with marks inserted. Each line is marked on its own.

        A `rescorer` chooses among each line's `list_size` best entries.
        """
        return "".join(map(self._marker(Choices(**options), rescorer, list_size), _pieces(_checked(text))))

    def diacritize_many(
        self,
        texts: Iterable[str],
        *,
        jobs: int = 1,
        rescorer: "Rescorer | None" = None,
        list_size: int = _LIST_SIZE,
        **options: Unpack[Options],
    ) -> list[str]:
        """As `diacritize` on each, but quicker. `jobs` is a number of threads; 0 is one for each core."""
        if isinstance(texts, str):
            raise TypeError("diacritize_many takes several texts; for one, call diacritize")
        if jobs < 0:
            raise InputError(f"jobs must not be negative, not {jobs}")
        texts = list(map(_checked, texts))
        mark, pieces = self._marker(Choices(**options), rescorer, list_size), _pieces("\n".join(texts))
        if jobs == 1:
            marked = "".join(map(mark, pieces))
        else:
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(jobs or os.cpu_count()) as threads:
                marked = "".join(threads.map(mark, pieces))
        lines = iter(marked.split("\n"))
        return ["\n".join(itertools.islice(lines, text.count("\n") + 1)) for text in texts]

    def analyze(self, text: str, **options: Unpack[Options]) -> "list[Word]":
        """For each word: where it is in the text, its marks, how sure they are, and the alternatives."""
        from smtdiac._analysis import analyze

        choices = Choices(**options)
        return analyze(_pieces(_checked(text)), self._engine(choices), choices)

    def nbest(self, text: str, n: int, **options: Unpack[Options]) -> "list[Entry]":
        """Up to n distinct markings of the text, best first, with their features and totals.

        The first is what `diacritize` gives. Several lines have one list: their best combinations.
        """
        from smtdiac._nbest import best_entries, checked_size

        n, choices = checked_size(n), Choices(**options)
        return best_entries(Passage(_checked(text), self._engine(choices), choices), n)

    def postedit(self, rule_output: str, source: str | None = None, **options: Unpack[Options]) -> str:
        """A rule-based system's output, corrected by a model that was trained as its post-editor.

        With the `source` that the system was given, the result is the source with marks inserted.
        """
        from smtdiac._postediting import bare, check_is_post_editor, postedited

        check_is_post_editor(self._model)
        choices = Choices(**options)
        engine, rule_output = self._engine(choices), _checked(rule_output)
        source = bare(rule_output, engine, choices) if source is None else _checked(source)
        return postedited(source, rule_output, engine, choices)[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return _reload, (self._path, self.fingerprint)

    def _engine(self, choices: Choices) -> Engine:
        name = FAST if choices.fast and FAST in self._model.profiles else DEFAULT
        if name not in self._engines:
            self._engines[name] = self._model.engine(self._model.profiles[name])
        return self._engines[name]

    def _marker(self, choices: Choices, rescorer: "Rescorer | None", list_size: int) -> Callable[[str], str]:
        engine = self._engine(choices)
        if rescorer is not None:
            from smtdiac._nbest import checked_size, rescored

            return functools.partial(rescored, engine, choices, rescorer, checked_size(list_size))

        def mark(text: str) -> str:
            passage = Passage(text, engine, choices)
            return passage.written(passage.decode())

        return mark


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a text must be a str, not {type(text).__name__}")
    return text


def _pieces(text: str) -> Iterator[str]:
    """Runs of whole lines."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE_CHARACTERS) + 1 or len(text)
        yield text[start:end]
        start = end


# Frameworks unpickle a function's arguments for every task, so a process keeps the models it has opened.
@functools.lru_cache(maxsize=4)
def _reload(path: Path | None, fingerprint: str) -> Diacritizer:
    diacritizer = Diacritizer.load(path)
    if diacritizer.fingerprint != fingerprint:
        raise ModelError(f"{path or 'the bundled model'}: this is not the model that was pickled")
    return diacritizer


@functools.cache
def _bundled() -> Diacritizer:
    return Diacritizer.load()


def diacritize(
    text: str, *, rescorer: "Rescorer | None" = None, list_size: int = _LIST_SIZE, **options: Unpack[Options]
) -> str:
    """The text with marks inserted by the bundled model."""
    return _bundled().diacritize(text, rescorer=rescorer, list_size=list_size, **options)


def strip(text: str, language: str = "ar") -> str:
    """The text without the marks that a model of its language restores."""
    return weave.strip(_checked(text), script_of(language))
