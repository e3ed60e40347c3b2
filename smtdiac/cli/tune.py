"""smtdiac tune"""

import click

from smtdiac.cli._training import TEXT_FILE, check_output, read_dev_sets, show_messages, training_options
from smtdiac.model.model import DEFAULT, Model
from smtdiac.model.tuning import tune


@click.command()
@click.option("--model", "path", metavar="FILE", help="A model file.  [default: the bundled one]")
@training_options
@click.option("--dev-rule-output", type=TEXT_FILE, help="For a post-editor: the rule output for --dev.")
def command(
    path: str | None,
    output: str,
    dev: str | None,
    dev_modern: str | None,
    encoding: str | None,
    seed: int,
    dev_rule_output: str | None,
) -> None:
    """Tune a model's weights and confidence on your own marked text.

    In a model that has both, --dev tunes the classical weights and --dev-modern the modern ones.

    \b
    Examples:
      smtdiac tune --model books.model --dev dev.txt -o tuned.model
      smtdiac tune --dev-modern our-news.txt -o ours.model
      smtdiac tune --model editor.model --dev dev.txt --dev-rule-output dev.rules.txt -o tuned.model
    """
    if not (dev or dev_modern):
        raise click.UsageError("give marked text to tune on: --dev FILE")
    check_output(output, [dev, dev_modern, dev_rule_output])
    model = Model.load(path)
    if dev_modern and len(model.profiles[DEFAULT].weights) == 1:
        raise click.UsageError("this model has one set of weights: give --dev in place of --dev-modern")
    if dev_rule_output and model.system != "postedit":
        raise click.UsageError("--dev-rule-output is only for a post-editor, and this model is none")
    show_messages()
    devs = read_dev_sets(dev, dev_modern, model.system, model.script, encoding, dev_rule_output)
    tune(model, devs, seed).save(output)
