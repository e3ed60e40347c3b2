"""The options of marking."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict, get_args

from smtdiac.errors import InputError
from smtdiac.text.script import Script

Domain = Literal["auto", "classical", "modern"]
Existing = Literal["keep", "replace"]
Style = Literal["full", "no-endings", "pausal", "minimal"]
Lexicon = str | os.PathLike[str] | Mapping[str, str] | Iterable[str] | None
_VALUES = {"domain": get_args(Domain), "existing": get_args(Existing), "style": get_args(Style)}


class Options(TypedDict, total=False):
    """The keyword options of marking. docs/api.md explains them."""

    fast: bool
    domain: Domain
    style: Style
    existing: Existing
    restore_hamza: bool
    nfc: bool
    lexicon: Lexicon
    buckwalter: bool


@dataclass(frozen=True)
class Choices:
    """The options with their defaults, checked."""

    fast: bool = False
    domain: Domain = "auto"
    style: Style = "full"
    existing: Existing = "keep"
    restore_hamza: bool = False
    nfc: bool = False
    lexicon: object = None  # becomes a UserLexicon, so that one call reads it once
    buckwalter: bool = False

    def __post_init__(self) -> None:
        for name, values in _VALUES.items():
            if getattr(self, name) not in values:
                raise InputError(f"{name} must be one of {', '.join(values)}, not {getattr(self, name)!r}")
        if self.lexicon is not None:
            from smtdiac.text.user_lexicon import load_lexicon

            object.__setattr__(self, "lexicon", load_lexicon(self.lexicon))

    def check(self, script: Script) -> None:
        """Refuse what has a meaning only for Arabic."""
        if script.language == "ar":
            return
        arabic_only = {
            f"the style {self.style}": self.style != "full",
            f"the domain {self.domain}": self.domain != "auto",
            "restoring hamza": self.restore_hamza,
            "Buckwalter transliteration": self.buckwalter,
        }
        for option, chosen in arabic_only.items():
            if chosen:
                raise InputError(f"{option} is only for Arabic, and this model is for {script.name}")
