"""smtdiac strip"""

import click

import smtdiac
from smtdiac.cli import _options
from smtdiac.cli._rewrite import Inputs, rewrite
from smtdiac.formats.choice import FormatOptions


@click.command()
@_options.input_and_output
@_options.format_options
def command(files: tuple[str, ...], text: str | None, output: str, formats: FormatOptions) -> None:
    """Remove the vowel marks from files, standard input or --text.

    \b
    Examples:
      smtdiac strip --text "ذَهَبَ الْوَلَدُ"
      smtdiac strip reference.txt -o bare.txt
      smtdiac strip poems.csv --column verse
    """
    rewrite(Inputs(files, text, formats), output, _strip_each, "Stripping")


def _strip_each(texts: list[str]) -> list[str]:
    return [smtdiac.strip(text) for text in texts]
