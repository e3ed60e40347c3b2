"""smtdiac train"""

from pathlib import Path
from typing import Any

import click

from smtdiac._extras import require
from smtdiac.cli._training import TEXT_FILE, check_output, read_dev_sets, show_messages, training_options
from smtdiac.corpus.domains import Domain
from smtdiac.lm.counts import MAX_ORDER
from smtdiac.model.material import Settings, Source
from smtdiac.model.recipes import SYSTEMS
from smtdiac.model.training import train
from smtdiac.text.scripts import SCRIPTS

_REPEATS = {Domain.CLASSICAL: 1.0, Domain.MODERN: 4.0, Domain.MODEL_LABELLED: 2.0}


def _number(flag: str, name: str, most: int | None, meaning: str) -> Any:
    default = getattr(Settings, name)
    return click.option(
        flag,
        name,
        type=click.IntRange(1, most),
        metavar="N",
        default=default,
        show_default=True,
        help=meaning,
    )


@click.command()
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=TEXT_FILE)
@training_options
@click.option(
    "--system",
    type=click.Choice(list(SYSTEMS)),
    default=Settings.system,
    show_default=True,
    help="The recipe.",
)
@click.option(
    "--language",
    type=click.Choice(list(SCRIPTS)),
    default=Settings.language,
    show_default=True,
    help="Of the text.",
)
@click.option(
    "--size",
    "megabytes",
    type=click.FloatRange(1, 1e6),
    metavar="MB",
    help="Prune the model to about this size.",
)
@_number("--word-order", "word_order", MAX_ORDER, "Of the word language model.")
@_number("--char-order", "character_order", MAX_ORDER, "Of the character language model.")
@_number("--word-phrase", "word_phrase_length", MAX_ORDER, "The most words in a phrase.")
@_number("--char-phrase", "character_phrase_length", MAX_ORDER, "The most characters in a phrase.")
@_number("--min-count", "least_count", None, "Leave out rarer phrases.")
@click.option("--modern", type=TEXT_FILE, multiple=True, help="A corpus of modern text. May be repeated.")
@click.option(
    "--model-labelled", type=TEXT_FILE, multiple=True, help="The same, with marks that a model made."
)
@click.option(
    "--repeat",
    type=(TEXT_FILE, click.FloatRange(0.01, 100)),
    multiple=True,
    metavar="FILE N",
    help="How often the network reads this corpus.  [default: 1; modern 4; model-labelled 2]",
)
@click.option(
    "--network-tokens",
    type=click.IntRange(1),
    metavar="N",
    help="How much the network reads.  [default: three passes]",
)
@click.option(
    "--checkpoints",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Save the networks here as they train, and resume from there.",
)
def command(
    corpora: tuple[str, ...],
    output: str,
    dev: str | None,
    dev_modern: str | None,
    encoding: str | None,
    modern: tuple[str, ...],
    model_labelled: tuple[str, ...],
    repeat: tuple[tuple[str, float], ...],
    checkpoints: Path | None,
    **chosen: Any,
) -> None:
    """Train a model on marked text, one sentence or paragraph a line.

    The corpora may mark in different house styles and may be compressed. The report says which words were
    left out, and why. --system full needs torch.

    \b
    Examples:
      smtdiac train books.txt.gz --dev dev.txt -o books.model
      smtdiac train books.txt --system char --char-order 10 --size 20 -o letters.model
      smtdiac train books.txt --modern news.txt --system full --checkpoints work -o full.model
    """
    settings = Settings(**chosen)
    by_domain = zip(Domain, (corpora, modern, model_labelled), strict=True)
    repeats = {Path(path).resolve(): times for path, times in repeat}
    sources = [
        Source(path, domain, repeats.get(Path(path).resolve(), _REPEATS[domain]))
        for domain, paths in by_domain
        for path in paths
    ]
    if strangers := set(repeats) - {Path(source.path).resolve() for source in sources}:
        raise click.UsageError(f"--repeat names {strangers.pop()}, which is not among the corpora")
    if settings.system == "full":
        require("torch", "train")
    elif repeat or checkpoints or dev_modern or settings.network_tokens:
        raise click.UsageError(
            "--repeat, --checkpoints, --network-tokens and --dev-modern go with --system full"
        )
    if dev_modern and not (modern or model_labelled):
        raise click.UsageError(
            "--dev-modern needs modern text to train on: give --modern or --model-labelled"
        )
    check_output(output, [dev, dev_modern, *(source.path for source in sources)])
    devs = read_dev_sets(dev, dev_modern, settings.system, SCRIPTS[settings.language], encoding)
    if checkpoints:
        checkpoints.mkdir(parents=True, exist_ok=True)

    show_messages()
    train(sources, settings, devs, encoding=encoding, checkpoints=checkpoints).save(output)
    click.echo(f"wrote {output}: {Path(output).stat().st_size / 1e6:.1f} MB", err=True)
