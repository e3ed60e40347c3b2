"""What the verbs share that turn each input line into records of their own."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from smtdiac.cli._options import Verb
from smtdiac.errors import InputError
from smtdiac.text.files import argument_text, display_name, read_lines, split_lines


def line_options(verb: Verb) -> Verb:
    """Gives the verb `files`, `text`, `output` and `encoding`."""
    options = (
        click.argument("files", metavar="[FILE]...", nargs=-1),
        click.option("--text", help="Take this text instead of a file."),
        click.option(
            "-o", "--output", metavar="FILE", default="-", help="Write here, not to standard output."
        ),
        click.option("--encoding", metavar="NAME", help="The input's encoding, if it is not recognized."),
    )
    for option in reversed(options):
        verb = option(verb)
    return verb


def placed_lines(files: Sequence[str], text: str | None, encoding: str | None) -> Iterator[tuple[str, str]]:
    """Each line, after its place as a message names it."""
    if text is not None and files:
        raise click.UsageError("give either files or --text")
    if text is not None:
        lines = split_lines(argument_text(text, "--text", encoding)) or [""]
        yield from ((f"--text, line {number}", line.rstrip("\r\n")) for number, line in enumerate(lines, 1))
        return
    for path in files or ["-"]:
        name = display_name(path)
        yield from (
            (f"{name}, line {number}", line) for number, line in enumerate(read_lines(path, encoding), 1)
        )


def refuse_overwriting(output: str, inputs: Iterable[str | None], what: str = "an input") -> None:
    for path in inputs:
        if path and Path(output).is_file() and Path(path).exists() and Path(output).samefile(path):
            raise InputError(f"{display_name(output)}: the output would overwrite {what}")
