"""smtdiac tune"""

import click

from smtdiac.cli._training import check_output, read_dev_sets, show_messages, training_options
from smtdiac.model.model import DEFAULT, Model
from smtdiac.model.tuning import tune


@click.command()
@click.option("--model", "path", metavar="FILE", help="A model file.  [default: the bundled one]")
@training_options
def command(
    path: str | None, output: str, dev: str | None, dev_modern: str | None, encoding: str | None, seed: int
) -> None:
    """Tune a model's weights and confidence on your own marked text.

    In a model that has both, --dev tunes the classical weights and --dev-modern the modern ones.

    \b
    Examples:
      smtdiac tune --model books.model --dev dev.txt -o tuned.model
      smtdiac tune --dev-modern our-news.txt -o ours.model
    """
    if not (dev or dev_modern):
        raise click.UsageError("give marked text to tune on: --dev FILE")
    check_output(output, [dev, dev_modern])
    model = Model.load(path)
    if dev_modern and len(model.profiles[DEFAULT].weights) == 1:
        raise click.UsageError("this model has one set of weights: give --dev in place of --dev-modern")
    show_messages()
    tune(model, read_dev_sets(dev, dev_modern, model.system, model.script, encoding), seed).save(output)
