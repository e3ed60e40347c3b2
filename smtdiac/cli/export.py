"""smtdiac export"""

from pathlib import Path

import click

from smtdiac._progress import progress
from smtdiac.cli._lines import refuse_overwriting
from smtdiac.cli._running import unwinding_on_terminate
from smtdiac.errors import ModelError
from smtdiac.exchange.export import LANGUAGE_MODELS, exported_files
from smtdiac.model.model import Model
from smtdiac.text.files import atomic_output, display_name

_KENLM_MOST_ORDER = 6


@click.command()
@click.option("--model", "path", metavar="FILE", help="A model file.  [default: the bundled one]")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    required=True,
    help="The folder to write to.",
)
@click.option("--buckwalter", is_flag=True, help="Write Buckwalter transliteration.")
def command(path: str | None, output: Path, buckwalter: bool) -> None:
    """Write a model's Moses phrase tables, ARPA language models and weights.

    \b
    Examples:
      smtdiac export --model books.model -o books
      smtdiac export -o bundled --buckwalter
    """
    model = Model.load(path)
    for profile in model.profiles.values():
        model.engine(profile)
    output.mkdir(parents=True, exist_ok=True)
    try:
        for name, lines in exported_files(model, buckwalter):
            refuse_overwriting(str(output / name), [path])
            with unwinding_on_terminate(), atomic_output(output / name) as file:
                file.writelines(map(str.encode, progress(lines, name, " lines")))
            click.echo(f"wrote {display_name(output / name)}", err=True)
    except (LookupError, TypeError) as error:
        raise ModelError(f"{model.name}: the model is damaged: {error}") from error
    for part, name in LANGUAGE_MODELS.items():
        if part in model.parts and (order := len(model.parts[part]["state_starts"]) - 2) > _KENLM_MOST_ORDER:
            click.echo(
                f"{name} has order {order}, and KenLM reads up to {_KENLM_MOST_ORDER} unless built with "
                "a higher KENLM_MAX_ORDER",
                err=True,
            )
