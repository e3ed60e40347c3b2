"""Reruns Figure 1 of Habash and Rambow 2007: python -m experiments.habash_rambow

The paper's figures stand in brackets. docs/other-systems.md has the results.
The rows are one trained model with other weights, and with language models of other orders.
"""

from collections.abc import Iterator
from dataclasses import asdict, replace

import smtdiac
from experiments.common import RATES, data_file, lines_of, print_table, trained
from experiments.other_systems import TREEBANK, Setup, beside, read_setup
from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.prepare import prepare
from smtdiac.decoding.profile import Weights
from smtdiac.evaluation.measures import score
from smtdiac.model.material import Material, Settings
from smtdiac.model.model import DEFAULT, Model
from smtdiac.model.trainers.morph import analyses_of_forms, train_language_models

PUBLISHED = {
    "Only-DLM-1": (39.4, 14.5, 13.8, 6.6),
    "Tagger-DLM-1": (15.9, 5.3, 6.2, 2.5),
    "Tagger-DLM-2": (15.2, 5.1, 5.8, 2.4),
    "Tagger-DLM-3": (15.1, 5.0, 5.7, 2.4),
    "Tagger-LLM-1": (16.0, 5.3, 6.3, 2.6),
    "Tagger-LLM-2": (15.0, 4.9, 5.6, 2.2),
    "Tagger-LLM-3": (14.9, 4.8, 5.5, 2.2),
    "Only-LLM-3": (35.5, 10.8, 8.8, 3.6),
    "Tagger-noLM": (16.0, 5.3, 6.3, 2.6),
}
# The paper's steps choose one after another. Weights far apart do the same.
STEPS: dict[str, Weights] = {
    "Only": {},
    "Tagger": {"Mismatches": [-50.0]},
    "DLM": {"WordModel": [1.0], "UnknownWords": [-15.0]},
    "LLM": {"LexemeModel": [1.0], "UnknownLexemes": [-15.0], "Form": [0.01]},
    "noLM": {},
}
ANALYSES_ONLY: Weights = {"Unanalyzed": [-2000.0], "Respelled": [-1000.0]}
OF_LETTERS = ("Faults", "CharacterModel")


def rows(setup: Setup, model: Model) -> Iterator[list[str]]:
    corpus, _ = prepare(
        read_corpus([(line.rstrip("\n") for line in lines_of(setup.corpus))], model.script), []
    )
    material, analyses = Material(corpus, [], Settings()), analyses_of_forms(corpus)
    parts = {str(order): train_language_models(material, analyses, order) for order in (1, 2)}
    profile, reference = model.profiles[DEFAULT], setup.test.read_text("utf-8")
    unused = {name: [0.0] * len(each) for name, each in profile.weights[0].items() if name not in OF_LETTERS}

    def rates(variant: Model) -> dict[str, float]:
        output = smtdiac.Diacritizer(variant, None).diacritize(smtdiac.strip(reference))
        return asdict(score(reference.split("\n"), output.split("\n")))

    for name, published in PUBLISHED.items():
        first, second = name.split("-")[:2]
        weights = profile.weights[0] | unused | ANALYSES_ONLY | STEPS[first] | STEPS[second]
        profiles = {DEFAULT: replace(profile, weights=[weights])}
        variant = replace(model, parts=model.parts | parts.get(name[-1], {}), profiles=profiles)
        yield [name, *beside(rates(variant), RATES, published)]
    usual = rates(model)
    yield ["`--system morph`", *(f"{usual[name]:.1f}" for name in RATES)]


def main() -> None:
    setup = read_setup("habash_rambow", __doc__)
    model = Model.load(trained(setup.corpus, "--system", "morph", "--treebank", data_file(TREEBANK)))
    print_table(["Model", *RATES.values()], rows(setup, model))


if __name__ == "__main__":
    main()
