"""Table 1 of Habash et al. (2007): the accuracy of case, by system and representation.

python -m experiments.case           trains on padt-dev, and tests on padt-test and pud
python -m experiments.case --dev     cross-validates inside padt-dev, which is where choices are made
"""

import argparse
from collections.abc import Iterator, Sequence

from experiments.common import data_file, print_table
from smtdiac.case import verdicts
from smtdiac.case.reports import scores
from smtdiac.case.treebank import Treebank, read_treebank

# Whether each system has the extended features (None: it has no features), and the paper's two figures.
SYSTEMS = {
    "Rules": (None, ["93.5", "94.4"]),
    "Classifiers, the paper's features": (False, ["94.0", "95.8"]),
    "Classifiers, extended features": (True, ["", ""]),
}
_FOLDS = 3


def treebank(name: str) -> Treebank:
    return read_treebank(data_file(f"arabic/treebanks/{name}.conllu.bz2"))


def accuracies(dev: Treebank, tests: Sequence[Treebank], revised: bool, extended: bool | None) -> list[str]:
    if extended is None:
        found = [verdicts.by_rules(each, revised=revised) for each in tests or [dev]]
    elif tests:
        classifiers = verdicts.train([dev], revised=revised, extended=extended)
        found = [verdicts.by_classifiers(each, classifiers, revised=revised) for each in tests]
    else:
        found = [verdicts.by_cross_validation(dev, _FOLDS, revised=revised, extended=extended)]
    return [f"{scores(each)['accuracy']:.1f}" for each in found]


def rows(dev: Treebank, tests: Sequence[Treebank]) -> Iterator[list[str]]:
    for system, (extended, published) in SYSTEMS.items():
        for representation, figure in zip(("basic", "revised"), published, strict=True):
            yield [
                system,
                representation,
                figure,
                *accuracies(dev, tests, representation == "revised", extended),
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--dev", action="store_true")
    names = [] if parser.parse_args().dev else ["padt-test", "pud"]
    header = ["System", "Representation", "Paper", *(names or ["padt-dev"])]
    print_table(header, rows(treebank("padt-dev"), [treebank(name) for name in names]))


if __name__ == "__main__":
    main()
