"""smtdiac strip"""

import functools

import click

import smtdiac
from smtdiac.cli import _options
from smtdiac.cli._rewrite import Inputs, rewrite
from smtdiac.formats.choice import FormatOptions


@click.command()
@_options.input_and_output
@_options.language_option
@_options.format_options
def command(
    files: tuple[str, ...], text: str | None, output: str, language: str, formats: FormatOptions
) -> None:
    """Remove the vowel marks or accents from files, standard input or --text.

    \b
    Examples:
      smtdiac strip --text "ذَهَبَ الْوَلَدُ"
      smtdiac strip reference.txt -o bare.txt
      smtdiac strip poems.csv --column verse
      smtdiac strip --language fr --text "Où êtes-vous ?"
    """
    rewrite(Inputs(files, text, formats), output, functools.partial(_strip_each, language), "Stripping")


def _strip_each(language: str, texts: list[str]) -> list[str]:
    return [smtdiac.strip(text, language) for text in texts]
