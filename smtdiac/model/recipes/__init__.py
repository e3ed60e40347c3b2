"""Recipes: a system is a choice of edge sources and features for the one decoder, and how to train them."""

import importlib
from typing import TYPE_CHECKING, Protocol, cast

from smtdiac import _core
from smtdiac._arrays import Arrays
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.profile import Profile

if TYPE_CHECKING:
    from smtdiac.model.material import Material

Parts = dict[str, Arrays]

# A system's recipe is the module of this name here, and its trainer the one in smtdiac.model.trainers.
# They are apart so that decoding never imports the code of training.
SYSTEMS = {
    "word": "phrase_based",
    "char": "phrase_based",
    "both": "phrase_based",
    "crf": "crf",
    "postedit": "postedit",
    "unigram": "ngram",
    "hmm": "ngram",
    "wfst": "wfst",
    "morph": "morph",
    "full": "full",
}


class Recipe(Protocol):
    def assemble(self, parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly: ...


class Trainer(Protocol):
    def train(self, material: "Material") -> tuple[Parts, dict[str, Profile]]:
        """The parts, and the profiles with the weights that tuning starts from."""


def recipe_of(system: str) -> Recipe:
    return cast(Recipe, importlib.import_module(f"smtdiac.model.recipes.{SYSTEMS[system]}"))


def trainer_of(system: str) -> Trainer:
    return cast(Trainer, importlib.import_module(f"smtdiac.model.trainers.{SYSTEMS[system]}"))
