"""Reruns a table of Schlippe et al. 2008: python -m experiments.schlippe 1

The paper's figures stand in brackets. docs/schlippe.md has the results.
"""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from experiments.common import (
    RATES,
    Argument,
    Rates,
    data_file,
    error_rates,
    first_words,
    made,
    model_rates,
    print_table,
    stripped,
    trained,
)


class Row(NamedTuple):
    name: str
    published: tuple[float, float, float, float] | None  # in the order of RATES
    measure: Callable[[], Rates]


@dataclass
class Setup:
    """The paper's sizes, cut from our classical text."""

    words: int
    dev_words: int
    test_words: int
    list_size: int
    untuned: bool

    def train(self, share: float = 1.0) -> Path:
        return first_words("arabic/train/classical-books.txt.bz2", int(share * self.words))

    @cached_property
    def dev(self) -> Path:
        return first_words("arabic/dev/classical.txt", self.dev_words)

    @cached_property
    def test(self) -> Path:
        return first_words("arabic/test/classical.txt", self.test_words)

    def decoder(self, *flags: Argument) -> Path:
        return trained(self.train(), *(() if self.untuned else ("--dev", self.dev)), *flags)

    def system(self, *flags: Argument) -> Callable[[], Rates]:
        return lambda: model_rates(self.decoder(*flags), self.test)

    def word_model(self, order: int) -> tuple[Argument, ...]:
        """The flags that rescore with an ARPA model of the training text."""
        model = trained(self.train(), "--system", "word", "--word-order", order, "--word-phrase", 1)
        return "--lm", made("export", "--model", model) / "words.arpa"

    def rescored(self, model: Path, scorer: tuple[Argument, ...], test: Path, size: int) -> Rates:
        dev_lists, test_lists = (
            made("nbest", stripped(text), "--model", model, "-n", size) for text in (self.dev, test)
        )
        weights = made("rescore", dev_lists, *scorer, "--tune", self.dev, flag="--save-weights")
        return error_rates(
            test, made("rescore", test_lists, *scorer, "--weights", weights, "--reference", test)
        )


_WORDS = ("--system", "word", "--word-order", 10, "--word-phrase", 5, "--no-lexical-weights")
_CHARACTERS = ("--system", "char", "--char-order", 10)
_BASELINE = (*_CHARACTERS, "--char-phrase", 5, "--no-lexical-weights")
# The paper's decoder had no word model. One of order 1 is the least that ours has.
_BOTH = ("--system", "both", "--char-order", 5, "--word-order", 1)


def table_1(setup: Setup) -> Iterator[Row]:
    yield Row("words", (22.8, 7.4, 9.9, 4.3), setup.system(*_WORDS))
    yield Row("characters", (21.8, 4.8, 7.4, 1.8), setup.system(*_BASELINE))


def table_2(setup: Setup) -> Iterator[Row]:
    longer = (*_CHARACTERS, "--char-phrase", 7)
    yield Row("phrases of 5", (21.8, 4.8, 7.4, 1.8), setup.system(*_BASELINE))
    yield Row("phrases of 7", (21.6, 4.8, 7.5, 1.9), setup.system(*longer, "--no-lexical-weights"))
    yield Row("phrases of 7, lexical weights", (21.5, 4.7, 7.4, 1.8), setup.system(*longer))


def table_3(setup: Setup) -> Iterator[Row]:
    def rescored(scorer: Callable[[], tuple[Argument, ...]]) -> Callable[[], Rates]:
        return lambda: setup.rescored(setup.decoder(*_BOTH), scorer(), setup.test, setup.list_size)

    yield Row("character 5-grams", (20.1, 4.3, 6.6, 1.6), setup.system(*_BOTH))
    yield Row("rescored, word 3-grams", (19.9, 4.3, 6.8, 1.7), rescored(partial(setup.word_model, 3)))
    yield Row("rescored, word 4-grams", (20.0, 4.3, 6.9, 1.7), rescored(partial(setup.word_model, 4)))
    yield Row(
        "rescored, suffix array of 6",
        (20.0, 4.3, 6.9, 1.7),
        rescored(lambda: ("--suffix-array", setup.train())),
    )


def table_4(setup: Setup) -> Iterator[Row]:
    """The paper's post-editing data is a corpus of its own, and so is ours."""
    train, dev, test = (
        data_file(f"arabic/postedit/{part}.reference.txt") for part in ("train", "dev", "test")
    )
    rules = {part: data_file(f"arabic/postedit/{part}.mishkal.txt") for part in ("train", "dev", "test")}

    def postedited() -> Rates:
        flags = ("--rule-output", rules["train"], "--dev", dev, "--dev-rule-output", rules["dev"])
        model = trained(train, "--system", "postedit", *flags)
        return error_rates(
            test, made("postedit", rules["test"], "--source", stripped(test), "--model", model)
        )

    yield Row("Mishkal", None, lambda: error_rates(test, rules["test"]))
    yield Row("both levels", (15.6, 5.5, 10.3, 3.5), lambda: model_rates(trained(train, "--dev", dev), test))
    yield Row("post-editing", (13.8, 4.9, 9.3, 3.2), postedited)


def table_5(setup: Setup) -> Iterator[Row]:
    def crf(share: float, window: int) -> Rates:
        treebank = data_file("arabic/treebanks/padt-dev.conllu.bz2")
        model = trained(setup.train(share), "--system", "crf", "--window", window, "--treebank", treebank)
        return model_rates(model, setup.test)

    for share, window, published in (
        (1.0, 4, (22.8, 5.1, 9.4, 2.2)),
        (0.75, 4, (24.1, 5.4, 10.0, 2.4)),
        (0.75, 6, (22.6, 4.9, 8.5, 2.0)),
        (0.75, 8, (22.2, 4.8, 8.3, 1.9)),
        (0.75, 10, (22.0, 4.7, 8.3, 1.9)),
        (0.75, 12, (21.9, 4.7, 8.4, 1.9)),
    ):
        yield Row(f"{share:.0%} of the text, window {window}", published, partial(crf, share, window))


def character_lists(setup: Setup) -> Iterator[Row]:
    """Not in the paper: the character system's lists, rescored with a word model."""
    test, decoder = setup.test, partial(trained, setup.train(), "--system", "char")
    yield Row("characters", None, lambda: model_rates(decoder(), test))
    yield Row(
        "rescored, word 3-grams",
        None,
        lambda: setup.rescored(decoder(), setup.word_model(3), test, setup.list_size),
    )


TABLES = {"1": table_1, "2": table_2, "3": table_3, "4": table_4, "5": table_5, "lists": character_lists}


def cells(row: Row) -> list[str]:
    rates = row.measure()
    published = [f" ({rate})" for rate in row.published] if row.published else [""] * len(RATES)
    return [row.name, *(f"{rates[name]:.1f}{other}" for name, other in zip(RATES, published, strict=True))]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m experiments.schlippe", description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("--rows", type=int, nargs="+", metavar="N", help="only these rows, from 1")
    parser.add_argument("--words", type=int, default=613_000, help="of training text (%(default)s)")
    parser.add_argument("--dev-words", type=int, default=32_000, help="to tune on (%(default)s)")
    parser.add_argument("--test-words", type=int, default=32_000, help="to test on (%(default)s)")
    parser.add_argument("--list-size", type=int, default=1000, help="entries to rescore (%(default)s)")
    parser.add_argument(
        "--untuned", action="store_true", help="keep the decoder's starting weights in Tables 1 to 3"
    )
    given = parser.parse_args()
    rows = TABLES[given.table](
        Setup(given.words, given.dev_words, given.test_words, given.list_size, given.untuned)
    )
    chosen = (row for number, row in enumerate(rows, 1) if not given.rows or number in given.rows)
    print_table(["System", *RATES.values()], map(cells, chosen))


if __name__ == "__main__":
    main()
