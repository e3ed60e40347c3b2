"""smtdiac diacritize"""

from pathlib import Path
from typing import Any

import click

from smtdiac.batch.marking import Marking
from smtdiac.cli import _options
from smtdiac.cli._rewrite import Inputs, rewrite
from smtdiac.errors import InputError
from smtdiac.formats.choice import FormatOptions


@click.command()
@_options.input_and_output
@_options.marking_options
@_options.jobs_option(default=1)
@_options.format_options
def command(
    files: tuple[str, ...],
    text: str | None,
    output: str,
    model: str | None,
    options: dict[str, Any],
    jobs: int,
    formats: FormatOptions,
) -> None:
    """Add the vowel marks to files, standard input or --text.

    The output is the input with marks inserted, in UTF-8. In HTML, XML, subtitles and JSON, only the text
    is marked. Compressed files are read as they are.

    \b
    Examples:
      smtdiac diacritize --text "ذهب الولد إلى المدرسة"
      smtdiac diacritize book.txt -o book.marked.txt
      smtdiac diacritize page.html --style no-endings -o marked.html
      smtdiac diacritize news.jsonl.gz --field article.body --jobs 0 -o marked.jsonl.gz
      smtdiac diacritize prompts.csv --column sentence --style pausal
    """
    inputs = Inputs(files, text, formats)
    _options.refuse_buckwalter_in_tags(options, inputs.formats)
    marking = Marking(model, options)
    for kept in filter(None, (model, options.get("lexicon"))):
        if Path(output).exists() and Path(output).samefile(kept):
            raise InputError(f"{output}: the output would overwrite the model or the lexicon")
    rewrite(inputs, output, marking, "Marking", jobs)
