"""smtdiac diacritize"""

from typing import Any

import click

from smtdiac.batch.marking import Marking
from smtdiac.cli import _options
from smtdiac.cli._lines import refuse_overwriting
from smtdiac.cli._rescoring import make_rescorer, rescorer_options
from smtdiac.cli._rewrite import Inputs, rewrite
from smtdiac.formats.choice import FormatOptions


@click.command()
@_options.input_and_output
@_options.marking_options
@_options.jobs_option(default=1)
@_options.format_options
@rescorer_options
@click.option(
    "--list-size", type=int, metavar="N", help="The entries to rescore for each line.  [default: 100]"
)
def command(
    files: tuple[str, ...],
    text: str | None,
    output: str,
    model: str | None,
    options: dict[str, Any],
    jobs: int,
    formats: FormatOptions,
    models: tuple[str, ...],
    corpora: tuple[str, ...],
    order: int,
    weights: str | None,
    tokenize: str | None,
    list_size: int | None,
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
      smtdiac diacritize book.txt --lm words.arpa --weights tuned.weights
    """
    inputs = Inputs(files, text, formats)
    _options.refuse_buckwalter_in_tags(options, inputs.formats)
    refuse_overwriting(
        output, [model, options.get("lexicon"), *models, *corpora, weights], "the model or the lexicon"
    )
    if models or corpora or weights:
        options["rescorer"] = make_rescorer(
            models, corpora, order, weights, tokenize, "buckwalter" in options
        )
        if list_size is not None:
            options["list_size"] = list_size
    elif list_size is not None or tokenize:
        raise click.UsageError("--list-size and --tokenize go with --lm, --suffix-array or --weights")
    rewrite(inputs, output, Marking(model, options), "Marking", jobs)
