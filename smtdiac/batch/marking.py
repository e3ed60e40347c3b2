"""A model and its options, as a marker that can be sent to other processes and machines."""

import functools
from pathlib import Path
from typing import Any

import smtdiac
from smtdiac.errors import ModelError


class Marking:
    """Calls a Diacritizer, which each process loads once."""

    def __init__(self, model: str | None, options: dict[str, Any], fingerprint: str | None = None) -> None:
        self.model, self.options = model, options
        self._diacritizer = None if fingerprint else smtdiac.Diacritizer.load(model)
        self.fingerprint: str = self._diacritizer.fingerprint if self._diacritizer else str(fingerprint)

    def __reduce__(self) -> tuple[Any, ...]:
        return Marking, (self.model, self.options, self.fingerprint)

    def __call__(self, texts: list[str]) -> list[str]:
        diacritizer = self._diacritizer or _load(self.model, self.fingerprint)
        return diacritizer.diacritize_many(texts, **self.options)

    def check(self) -> None:
        """Fails now, and once, if the options or the lexicon would fail on every file."""
        self(["ب"])

    def signature(self) -> dict[str, Any]:
        """All that the marks depend on. Files count by their content, not by their name."""
        options = dict(self.options)
        if lexicon := options.get("lexicon"):
            options["lexicon"] = file_digest(Path(lexicon))
        return {"version": smtdiac.__version__, "model": self.fingerprint, "options": options}


def file_digest(path: Path) -> str:
    import hashlib  # loading OpenSSL would delay every command

    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@functools.lru_cache(maxsize=2)
def _load(model: str | None, fingerprint: str) -> "smtdiac.Diacritizer":
    diacritizer = smtdiac.Diacritizer.load(model)
    if diacritizer.fingerprint != fingerprint:
        raise ModelError(
            f"{model or 'the bundled model'}: a worker found another model than the run began with"
        )
    return diacritizer
