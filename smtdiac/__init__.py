"""Puts the vowel marks back into Arabic text. What this module lists is the whole public API."""

import importlib
from typing import TYPE_CHECKING, Any

from smtdiac.errors import InputError, MissingExtraError, ModelError, SmtdiacError

if TYPE_CHECKING:
    from smtdiac._analysis import Word
    from smtdiac._diacritizer import Diacritizer, diacritize, strip
    from smtdiac.decoding.moses_nbest import Entry
    from smtdiac.decoding.rescoring import Rescorer

__version__ = "0.1.0"
__all__ = [
    "Diacritizer",
    "Entry",
    "InputError",
    "MissingExtraError",
    "ModelError",
    "Rescorer",
    "SmtdiacError",
    "Word",
    "diacritize",
    "strip",
]
# Imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Diacritizer": "_diacritizer",
    "diacritize": "_diacritizer",
    "strip": "_diacritizer",
    "Word": "_analysis",
    "Entry": "decoding.moses_nbest",
    "Rescorer": "decoding.rescoring",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'smtdiac' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"smtdiac.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
