"""A model: the parts that its recipe trained, the profiles that run them, and how it was made."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from smtdiac import _core
from smtdiac._arrays import Arrays
from smtdiac.decoding.engine import Engine
from smtdiac.decoding.profile import Profile
from smtdiac.errors import ModelError
from smtdiac.model.container import read_container, write_container
from smtdiac.model.recipes import SYSTEMS, recipe_of
from smtdiac.text.script import Script
from smtdiac.text.scripts import SCRIPTS

BUNDLED = Path(__file__).parent / "bundled" / "ar.model"
DEFAULT, FAST = "default", "fast"
_MALFORMED = (ValueError, TypeError, LookupError, OverflowError)


@dataclass(frozen=True)
class Model:
    system: str
    script: Script
    parts: dict[str, Arrays]
    profiles: dict[str, Profile]
    made: dict[str, Any] = field(default_factory=dict)
    name: str = "the model"  # for messages
    checksum: str = ""

    @cached_property
    def alphabet(self) -> _core.Alphabet:
        return _core.Alphabet(self.parts["alphabet"])

    def engine(self, profile: Profile) -> Engine:
        """The core checks every array here, so that a malformed model cannot make it read astray."""
        try:
            assembly = recipe_of(self.system).assemble(self.parts, self.alphabet, profile)
            engine = Engine(self.script, self.alphabet, assembly, profile)
            engine.lexicon_arrays = self.parts.get("lexicon")
            return engine
        except _MALFORMED as error:
            raise ModelError(f"{self.name}: the model is damaged: {error}") from error

    def save(self, path: str | Path, apart: Collection[str] = ()) -> None:
        """Each part that `apart` names goes into its own file beside the model's, to keep files small."""
        path = Path(path)
        companions = {}
        for part in apart:
            companion = path.with_suffix(f".{part}")
            companions[companion.name] = write_container(companion, {}, {part: self.parts[part]})
        description: dict[str, Any] = {
            "system": self.system,
            "language": self.script.language,
            "symbols": self.script.symbols,
            "labels": self.script.labels,
            "profiles": {name: asdict(profile) for name, profile in self.profiles.items()},
            "made": self.made,
        }
        if companions:
            description["companions"] = companions
        write_container(
            path, description, {name: part for name, part in self.parts.items() if name not in apart}
        )

    @classmethod
    def load(cls, path: str | Path | None = None) -> "Model":
        path = BUNDLED if path is None else path
        description, parts, checksum = read_container(path)
        try:
            system, language = description["system"], description["language"]
            if system not in SYSTEMS or language not in SCRIPTS:
                raise ModelError(
                    f"{path}: this smtdiac has no system '{system}' for '{language}': upgrade smtdiac"
                )
            for name, expected in dict(description.get("companions", {})).items():
                companion = read_container(Path(path).with_name(name))
                if companion.checksum != expected:
                    raise ValueError(f"the {name} beside it belongs to another model")
                parts |= companion.parts
            script, alphabet = SCRIPTS[language], parts["alphabet"]
            written = (
                description["symbols"],
                tuple(description["labels"]),
                alphabet["symbols"][0],
                alphabet["labels"][0],
            )
            if written != (script.symbols, script.labels, len(script.symbols), len(script.labels)):
                raise ValueError("its letters and marks are not those of its language")
            profiles = {
                name: Profile.from_json(fields) for name, fields in dict(description["profiles"]).items()
            }
            if DEFAULT not in profiles:
                raise ValueError("it has no default profile")
            return cls(system, script, parts, profiles, dict(description["made"]), str(path), checksum)
        except _MALFORMED as error:
            raise ModelError(f"{path}: the model is damaged: {error}") from error
