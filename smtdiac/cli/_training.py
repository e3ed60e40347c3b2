"""What train and tune share."""

import logging
import os
from collections.abc import Iterable
from pathlib import Path

import click

from smtdiac.cli._options import Verb
from smtdiac.decoding.engine import CLASSICAL, MODERN
from smtdiac.decoding.postediting.alignment import check_in_step, guided
from smtdiac.errors import InputError
from smtdiac.evaluation.inputs import read_parallel
from smtdiac.model.dev_set import DevSet
from smtdiac.model.tuning import read_dev_set
from smtdiac.text.files import display_name
from smtdiac.text.script import Script

TEXT_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True)


def training_options(verb: Verb) -> Verb:
    """Gives the verb `output`, `dev`, `dev_modern`, `encoding` and `seed`."""
    options = (
        click.option("-o", "--output", metavar="MODEL", required=True, help="Write the model here."),
        click.option(
            "--dev", type=TEXT_FILE, help="Marked text, not among the training text, to tune the weights on."
        ),
        click.option("--dev-modern", type=TEXT_FILE, help="The same for the modern weights of a full model."),
        click.option("--encoding", metavar="NAME", help="The files' encoding, if it is not recognized."),
        click.option(
            "--seed",
            type=click.IntRange(0, 2**32 - 1),
            default=0,
            metavar="N",
            help="Equal seeds give equal models.",
        ),
    )
    for option in reversed(options):
        verb = option(verb)
    return verb


def read_dev_sets(
    dev: str | None,
    dev_modern: str | None,
    system: str,
    script: Script,
    encoding: str | None,
    rule_output: str | None = None,
) -> dict[int, DevSet]:
    if system == "postedit" and dev:
        return {CLASSICAL: _guided_dev_set(dev, rule_output, script, encoding)}
    paths = {CLASSICAL: dev, MODERN: dev_modern}
    return {domain: read_dev_set(path, system, script, encoding) for domain, path in paths.items() if path}


def _guided_dev_set(path: str, rule_output: str | None, script: Script, encoding: str | None) -> DevSet:
    if rule_output is None:
        raise click.UsageError(
            "to tune a post-editor, give --dev-rule-output: the rule output for the dev text"
        )
    if not Path(path).is_file():
        raise click.UsageError("a post-editor's --dev must be a regular file")
    dev, (_, rule) = (
        read_dev_set(path, "postedit", script, encoding),
        read_parallel((path, rule_output), encoding),
    )
    lines = int((dev.segments.codes == ord("\n")).sum()) + 1
    dev.segments = guided(dev.segments, "\n".join(rule[:lines]), script)
    check_in_step(dev.segments, display_name(rule_output))
    return dev


def check_output(output: str, texts: Iterable[str | None]) -> None:
    """Better to hear of it now than after hours of training."""
    path = Path(output)
    if output == "-" or path.is_dir():
        raise InputError(f"{output}: a model must be written to a file")
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise InputError(f"{output}: the folder {path.parent} does not exist, or cannot be written to")
    if path.exists() and any(text and text != "-" and path.samefile(text) for text in texts):
        raise InputError(f"{output}: the model would overwrite one of the texts")


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(record.getMessage(), err=True)


def show_messages() -> None:
    log = logging.getLogger("smtdiac")
    log.setLevel(logging.INFO)
    log.handlers = [_Messages()]
