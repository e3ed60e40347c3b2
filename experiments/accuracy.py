"""The bundled model's accuracy.

python -m experiments.accuracy rates        beside the outputs that others published, by three measures
python -m experiments.accuracy ablation     without each part, the other weights tuned again
python -m experiments.accuracy confidence   how well confidence finds errors, and the oracle error
python -m experiments.accuracy robustness   partly marked text, casual spelling, no punctuation
"""

import random
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import smtdiac
from experiments.common import data_file, error_rates, lines_of, made, print_table, stripped
from smtdiac.evaluation.measures import score, word_errors
from smtdiac.model.dev_set import DevSet
from smtdiac.model.model import BUNDLED, DEFAULT, Model
from smtdiac.model.tuning import tune_weights

DOMAINS = ("classical", "modern")
PUBLISHED = {"classical": ("shakkelha", "farasa"), "modern": ("catt", "sakhr", "farasa")}
# The features that go with each part.
PARTS = {
    "Nothing": (),
    "The context network": ("Network",),
    "The word model": ("WordModel", "UnknownWords"),
    "The class models": ("ClassPrior", "ClassModel", "ModernClassModel"),
    "The letter tagger": ("Tagger", "Tagged"),
    "New endings": ("NewEnding",),
    "Foreign names": ("ForeignName",),
}
_ABLATION_LINES = 600
_MARK = re.compile("[\u064b-\u0652]")


def dev_lines(domain: str) -> list[str]:
    return [line.removesuffix("\n") for line in lines_of(data_file(f"arabic/dev/{domain}.txt"))]


def rates() -> Iterator[list[str]]:
    def row(name: str, system: str, reference: Path, output: Path) -> list[str]:
        neutral, strict, marked = (
            error_rates(reference, output, each) for each in ("neutral", "strict", "marked")
        )
        found = (neutral["wer"], neutral["der"], neutral["wer_no_ending"], strict["wer"], marked["wer"])
        return [name, system, *(f"{rate:.2f}" for rate in found)]

    for name in (f"{kind}/{domain}" for kind in ("test", "dev") for domain in DOMAINS):
        reference = data_file(f"arabic/{name}.txt")
        for flags in ((), ("--fast",)):
            output = made("diacritize", stripped(reference), "--model", BUNDLED, *flags)
            yield row(name, " ".join(("smtdiac", *flags)), reference, output)
        for peer in PUBLISHED.get(name.removeprefix("test/"), ()):
            output = data_file(f"arabic/peer-outputs/{name.removeprefix('test/')}.{peer}.txt.bz2")
            yield row(name, peer, reference, output)


def ablation() -> Iterator[list[str]]:
    model = Model.load()
    devs = [DevSet(dev_lines(domain)[:_ABLATION_LINES], model.script) for domain in DOMAINS]
    for part, features in PARTS.items():
        whole = model.profiles[DEFAULT]
        weights = [
            {name: values for name, values in each.items() if name not in features} for each in whole.weights
        ]
        profile = replace(whole, weights=weights)
        yield [
            part,
            *(f"{tune_weights(model, profile, dev, domain)[2]:.2f}" for domain, dev in enumerate(devs)),
        ]


def confidence() -> Iterator[list[str]]:
    diacritizer = smtdiac.Diacritizer.load()
    for domain in DOMAINS:
        sure, wrong, unlisted = [], [], []
        for reference in dev_lines(domain):
            words = diacritizer.analyze(smtdiac.strip(reference))
            ranked = [[word.marked, *(form for form, _ in word.alternatives)] for word in words]
            by_rank = [
                word_errors(reference, " ".join(forms[min(rank, len(forms) - 1)] for forms in ranked))
                for rank in range(max(map(len, ranked), default=1))
            ]
            sure += [word.confidence for word in words]
            wrong += by_rank[0]
            unlisted += np.all(by_rank, axis=0).tolist()
        order = np.argsort(sure, kind="stable")
        errors, doubts = np.array(wrong)[order], 1 - np.array(sure)[order]
        tenths = zip(np.array_split(errors, 10), np.array_split(doubts, 10), strict=True)
        miscalibration = np.mean([abs(found.mean() - expected.mean()) for found, expected in tenths])
        shares = (errors[: len(errors) // 10].sum() / errors.sum(), miscalibration, np.mean(unlisted))
        yield [
            f"dev/{domain}",
            *(f"{100 * share:.1f}%" for share in shares),
            f"{lattice_oracle(domain):.1f}%",
        ]


def lattice_oracle(domain: str) -> float:
    """The share of words for which no edge of the unpruned lattice is right."""
    model = Model.load()
    dev, engine = DevSet(dev_lines(domain), model.script), model.engine(model.profiles[DEFAULT])
    segments = dev.segments
    edge_starts, nodes, units, _ = engine.decoder.edges(engine.annotated(segments), -1, np.inf)
    # A token takes one node for each symbol and one for its separator, counted from its sentence's start.
    token_nodes = segments.token_starts + np.arange(len(segments.token_starts))
    firsts = np.repeat(token_nodes[segments.sentence_starts[:-1]], np.diff(edge_starts))
    tokens = np.searchsorted(token_nodes, firsts + nodes[::2])
    right = np.bincount(tokens, ~dev.wrong(tokens, units[units != 0]))
    return 100 * np.count_nonzero(right == 0) / dev.words


def robustness() -> Iterator[list[str]]:
    diacritizer, references, chance = smtdiac.Diacritizer.load(), dev_lines("modern"), random.Random(0)
    bare = [smtdiac.strip(line) for line in references]
    without_hamza = [re.sub("[أإآ]", "ا", line) for line in bare]
    inputs = {
        "Bare": bare,
        "A random half of the marks given": [
            _MARK.sub(lambda mark: mark[0] * (chance.random() < 0.5), line) for line in references
        ],
        "No hamza on any alef": without_hamza,
        "Also ه for ة and ى for a final ي": [
            re.sub(r"ي\b", "ى", line).replace("ة", "ه") for line in without_hamza
        ],
        "No punctuation, digits or Latin": [re.sub("[^ء-ي]+", " ", line) for line in bare],
    }
    for name, lines in inputs.items():
        # The measure reads no mark on a plain alef, so casual letters are mended for it.
        marked = diacritizer.diacritize_many(lines, restore_hamza="hamza" in name or "ة" in name)
        yield [name, f"{score(references, marked).wer:.2f}"]


def main(which: str = "") -> None:
    tables = {
        "rates": (
            ["Set", "System", "Neutral WER", "DER", "WER, no endings", "Strict WER", "Marked WER"],
            rates,
        ),
        "ablation": (["Left out", "Classical", "Modern"], ablation),
        "confidence": (
            [
                "Set",
                "Errors in the least sure tenth",
                "Calibration error",
                "Right form not listed",
                "Not in the lattice",
            ],
            confidence,
        ),
        "robustness": (["Input", "WER"], robustness),
    }
    if which not in tables:
        sys.exit(__doc__)
    header, rows = tables[which]
    print_table(header, rows())


if __name__ == "__main__":
    main(*sys.argv[1:2])
