"""The flags that make a rescorer."""

from collections.abc import Sequence

import click

import smtdiac
from smtdiac.cli._options import Verb

# Named here again so that diacritize need not import the rescorer to start.
_TOKENIZERS = ("punctuation", "spaces", "moses")


def rescorer_options(verb: Verb) -> Verb:
    """Gives the verb `models`, `corpora`, `order`, `weights` and `tokenize`."""
    options = (
        click.option(
            "--lm",
            "models",
            metavar="ARPA_OR_BINARY",
            multiple=True,
            help="Rescore with this word model for KenLM. May be repeated.",
        ),
        click.option(
            "--suffix-array",
            "corpora",
            metavar="CORPUS",
            multiple=True,
            help="Rescore with this marked corpus as a suffix-array language model. May be repeated.",
        ),
        click.option(
            "--order",
            type=click.IntRange(1, 100),
            default=6,
            show_default=True,
            help="The suffix array's order.",
        ),
        click.option("--weights", metavar="FILE", help="Rescore with saved weights."),
        click.option(
            "--tokenize",
            type=click.Choice(_TOKENIZERS),
            help="How to find the words that the models score.  "
            "[default: punctuation, or spaces with --buckwalter]",
        ),
    )
    for option in reversed(options):
        verb = option(verb)
    return verb


def make_rescorer(
    models: Sequence[str],
    corpora: Sequence[str],
    order: int,
    weights: str | None,
    tokenize: str | None,
    buckwalter: bool,
    encoding: str | None = None,
) -> "smtdiac.Rescorer":
    rescorer = smtdiac.Rescorer(tokenize=tokenize or ("spaces" if buckwalter else "punctuation"))
    for model in models:
        rescorer.add_language_model(model)
    for corpus in corpora:
        rescorer.add_suffix_array(corpus, order, encoding=encoding)
    if weights is not None:
        rescorer.load_weights(weights)
    return rescorer
