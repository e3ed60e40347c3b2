"""Compares hmm, wfst and morph with the unigram baseline: python -m experiments.other_systems

docs/other-systems.md has the results. The three papers' own experiments share this module's setup.
"""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from experiments.common import Argument, Rates, data_file, first_words, model_rates, print_table, trained

TREEBANK = "arabic/treebanks/padt-dev.conllu.bz2"


@dataclass(frozen=True)
class Setup:
    corpus: Path
    test: Path

    def rates(self, *flags: Argument) -> Rates:
        return model_rates(trained(self.corpus, *flags), self.test)


def read_setup(name: str, description: str | None) -> Setup:
    parser = argparse.ArgumentParser(prog=f"python -m experiments.{name}", description=description)
    parser.add_argument("--words", type=int, default=613_000, help="of training text (%(default)s)")
    parser.add_argument("--test-words", type=int, default=32_000, help="for a paper's table (%(default)s)")
    given = parser.parse_args()
    return Setup(
        first_words("arabic/train/classical-books.txt.bz2", given.words),
        first_words("arabic/test/classical.txt", given.test_words),
    )


def beside(rates: Rates, names: Iterable[str], published: Sequence[float]) -> list[str]:
    """Our figures, with the paper's in brackets."""
    return [f"{rates[name]:.1f} ({other})" for name, other in zip(names, published, strict=True)]


def main() -> None:
    corpus = read_setup("other_systems", __doc__).corpus
    tests = [data_file(f"arabic/test/{name}.txt") for name in ("classical", "modern")]

    def row(system: str) -> list[str]:
        flags: tuple[Argument, ...] = ("--treebank", data_file(TREEBANK)) if system == "morph" else ()
        model = trained(corpus, "--system", system, *flags)
        rates = [model_rates(model, test) for test in tests]
        return [system, *(f"{each[name]:.1f}" for each in rates for name in ("wer", "der"))]

    header = ["System", "Classical WER", "Classical DER", "Modern WER", "Modern DER"]
    print_table(header, map(row, ("unigram", "hmm", "wfst", "morph")))


if __name__ == "__main__":
    main()
