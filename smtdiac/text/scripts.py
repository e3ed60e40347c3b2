"""The scripts by language, and a script as the core reads it."""

import importlib
from collections.abc import Iterator, Mapping

import numpy as np

from smtdiac._arrays import Arrays, number, view_of
from smtdiac.errors import InputError
from smtdiac.text.languages import LANGUAGES
from smtdiac.text.script import FIRST_LETTER, Script


class _Scripts(Mapping[str, Script]):
    """Builds a script's tables only when it is first used."""

    def __getitem__(self, language: str) -> Script:
        name = LANGUAGES[language]
        script: Script = getattr(importlib.import_module(f"smtdiac.text.{name.lower()}"), name.upper())
        return script

    def __iter__(self) -> Iterator[str]:
        return iter(LANGUAGES)

    def __len__(self) -> int:
        return len(LANGUAGES)


SCRIPTS = _Scripts()


def script_of(language: str) -> Script:
    if language not in LANGUAGES:
        raise InputError(f"language must be one of {', '.join(LANGUAGES)}, not {language!r}")
    return SCRIPTS[language]


def alphabet_arrays(script: Script) -> Arrays:
    return {
        "symbols": number(len(script.symbols)),
        "labels": number(len(script.labels)),
        "first_letter": number(FIRST_LETTER),
        "casual": view_of(script.casual_symbols),
        "stands_for": script.stands_for.view(np.uint8),
        "compatible": script.compatible_labels.view(np.uint8),
        "faults": script.pair_faults,
    }
