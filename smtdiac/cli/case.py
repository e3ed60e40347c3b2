"""`smtdiac case`: the case of the nominals in a treebank."""

import json
from pathlib import Path

import click

from smtdiac.errors import InputError
from smtdiac.text.files import atomic_output

_FOLDS = 5


@click.command()
@click.argument("path", metavar="TREEBANK")
@click.option(
    "--method",
    type=click.Choice(["rules", "maxent"]),
    help="Six rules, or two classifiers.  [default: rules, unless --train, --features or --folds is given]",
)
@click.option(
    "--train", "training", metavar="TREEBANK", multiple=True, help="Learn from this. May be repeated."
)
@click.option(
    "--folds",
    type=click.IntRange(2, 100),
    help=f"Without --train, maxent judges each part by learning from the rest.  [default: {_FOLDS}]",
)
@click.option(
    "--representation",
    type=click.Choice(["basic", "revised"]),
    default="revised",
    show_default=True,
    help="In the revised one, numbers and quantifiers head the nouns they count.",
)
@click.option(
    "--features",
    type=click.Choice(["paper", "extended"]),
    help="The classifiers' features.  [default: extended]",
)
@click.option(
    "--existing",
    type=click.Choice(["keep", "replace"]),
    default="replace",
    show_default=True,
    help="What to do with the Case that a word already has.",
)
@click.option("--doubts", is_flag=True, help="Write a table of the words whose annotated case seems wrong.")
@click.option("--json", "as_json", is_flag=True, help="Write the accuracy against the annotation as JSON.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    default="-",
    help="Write here, compressed if it ends in .gz, .bz2 or .xz.",
)
@click.option("--encoding", metavar="NAME", help="The treebanks' encoding, if it is not recognized.")
def command(
    path: str,
    method: str | None,
    training: tuple[str, ...],
    folds: int | None,
    representation: str,
    features: str | None,
    existing: str,
    doubts: bool,
    as_json: bool,
    output: str,
    encoding: str | None,
) -> None:
    """Find the case of nominals in parsed sentences.

    Writes TREEBANK, an Arabic CoNLL-U file of Universal Dependencies 1 or 2, with Case=Nom, Acc or Gen on
    its nominals and nothing else changed. The vowels and the annotated case are never consulted.

    \b
    Examples:
      smtdiac case parsed.conllu -o cased.conllu
      smtdiac case parsed.conllu --train gold.conllu -o cased.conllu
      smtdiac case test.conllu --train gold.conllu --json
      smtdiac case gold.conllu --method maxent --doubts -o doubts.tsv
    """
    learns = bool(training or folds or features)
    if method == "rules" and learns:
        raise click.UsageError("the rules learn nothing: --train, --folds and --features go with maxent")
    if training and folds:
        raise click.UsageError("give either --train or --folds")
    if doubts and as_json:
        raise click.UsageError("give either --doubts or --json")
    if [path, *training].count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    if any(_same_file(output, each) for each in ([path, *training] if doubts or as_json else training)):
        raise click.UsageError(f"the output would overwrite the treebank {output}")

    from smtdiac.case import reports, verdicts  # these bring in numpy, which --help does without
    from smtdiac.case.treebank import annotated_sentences, read_treebank

    treebank = read_treebank(path, encoding)
    if (doubts or as_json) and not annotated_sentences(treebank.trees):
        raise InputError(f"{treebank.name}: no word has Case=Nom, Acc or Gen, so there is nothing to compare")
    revised, extended = representation == "revised", features != "paper"
    if training:
        if any(_same_file(path, each) for each in training):
            click.echo("Warning: the classifiers learn the very cases they judge. Use --folds.", err=True)
        teachers = [read_treebank(each, encoding) for each in training]
        classifiers = verdicts.train(teachers, revised=revised, extended=extended)
        found = verdicts.by_classifiers(treebank, classifiers, revised=revised)
    elif learns or method == "maxent":
        found = verdicts.by_cross_validation(treebank, folds or _FOLDS, revised=revised, extended=extended)
    else:
        found = verdicts.by_rules(treebank, revised=revised)

    scores = reports.scores(found)
    if as_json:
        text = json.dumps(scores, indent=2) + "\n"
    elif doubts:
        text = reports.doubts_table(found)
    else:
        changed = (each for each in found if existing == "replace" or "Case" not in each.node.feats)
        text = "".join(treebank.with_cases({each.node.line: each.case for each in changed}))
    with atomic_output(output) as file:
        file.write(text.encode())
    if scores["annotated"] and not as_json:
        summary = "{right:,} of {annotated:,} annotated cases agree ({accuracy:.1f}%)."
        click.echo(summary.format(**scores), err=True)


def _same_file(one: str, other: str) -> bool:
    return all(each != "-" and Path(each).is_file() for each in (one, other)) and Path(one).samefile(other)
