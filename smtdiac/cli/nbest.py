"""smtdiac nbest"""

from typing import Any

import click

import smtdiac
from smtdiac._nbest import MAX_ENTRIES
from smtdiac._progress import progress
from smtdiac.cli._lines import line_options, placed_lines, refuse_overwriting
from smtdiac.cli._options import marking_options
from smtdiac.cli._running import unwinding_on_terminate
from smtdiac.decoding.moses_nbest import format_entry
from smtdiac.errors import InputError
from smtdiac.text.files import atomic_output


@click.command()
@click.option(
    "-n",
    "size",
    type=click.IntRange(1, MAX_ENTRIES),
    default=10,
    show_default=True,
    help="Entries for each line.",
)
@line_options
@marking_options
def command(
    files: tuple[str, ...],
    text: str | None,
    output: str,
    encoding: str | None,
    size: int,
    model: str | None,
    options: dict[str, Any],
) -> None:
    """List the best distinct ways to mark each line, in the Moses n-best format.

    Every line has a list, with ids from 0, and its first entry is what diacritize writes.

    \b
    Examples:
      smtdiac nbest --text "كتب الدرس" -n 5
      smtdiac nbest dev.bare.txt -n 1000 --model letters.model -o dev.nbest.gz
    """
    refuse_overwriting(output, [*files, model, options.get("lexicon")])
    diacritizer = smtdiac.Diacritizer.load(model)
    with unwinding_on_terminate(), atomic_output(output) as file:
        for number, (place, line) in enumerate(
            progress(placed_lines(files, text, encoding), "Listing", " lines")
        ):
            try:
                entries = diacritizer.nbest(line, size, **options)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            file.writelines(f"{format_entry(number, entry)}\n".encode() for entry in entries)
