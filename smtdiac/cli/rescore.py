"""`smtdiac rescore`: re-rank Moses n-best lists with word-level language models."""

from collections.abc import Callable, Iterable
from pathlib import Path

import click

from smtdiac._progress import progress
from smtdiac.cli._rescoring import make_rescorer, rescorer_options
from smtdiac.decoding.moses_nbest import NBestList, format_entry, read_nbest
from smtdiac.decoding.rescoring.references import (
    EDIT_DISTANCE,
    OracleReport,
    check_words_found,
    matched_to_references,
)
from smtdiac.errors import InputError
from smtdiac.evaluation.measures import MEASURES
from smtdiac.text.files import atomic_output, display_name, read_lines


@click.command()
@click.argument("nbest")
@rescorer_options
@click.option("--tune", metavar="REFERENCE", help="Tune the weights against these correct lines.")
@click.option("--save-weights", metavar="FILE", help="Write the weights, for --weights.")
@click.option(
    "--reference", metavar="REFERENCE", help="Report the error rate and the oracle's, without tuning."
)
@click.option(
    "--measure",
    type=click.Choice([*MEASURES, EDIT_DISTANCE]),
    default="neutral",
    show_default=True,
    help="What counts as a wrong word. edit is the edit distance in words, for any language.",
)
@click.option("--buckwalter", is_flag=True, help="The lists, references and models are in Buckwalter.")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["best", "nbest"]),
    default="best",
    show_default=True,
    help="Write the best hypothesis of each list, or the re-ranked lists.",
)
@click.option("-o", "--output", metavar="OUT", default="-", help="Write here, not to standard output.")
@click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True, help="The tuning's seed.")
@click.option(
    "--encoding", metavar="E", help="The encoding of lists, references and corpora, if not detected."
)
def command(
    nbest: str,
    models: tuple[str, ...],
    corpora: tuple[str, ...],
    order: int,
    tune: str | None,
    weights: str | None,
    save_weights: str | None,
    reference: str | None,
    measure: str,
    tokenize: str | None,
    buckwalter: bool,
    output_format: str,
    output: str,
    seed: int,
    encoding: str | None,
) -> None:
    """Re-rank n-best lists with word-level language models.

    NBEST is in the Moses format, or - for standard input. Without --tune or --weights, a hypothesis scores
    its total plus half of each model's log probability.

    \b
    Examples:
      smtdiac rescore dev.nbest --lm words.arpa --tune dev.txt --save-weights tuned.weights -o dev.out
      smtdiac rescore test.nbest --lm words.arpa --weights tuned.weights --reference test.txt -o test.out
      smtdiac nbest bare.txt -n 100 | smtdiac rescore - --suffix-array corpus.txt --format nbest
    """
    if tune is not None and (weights is not None or reference is not None):
        raise click.UsageError(
            "--tune finds its own weights and reports on them: leave out --weights and --reference"
        )
    reference = reference if tune is None else tune
    if not models and not corpora and weights is None and reference is None:
        raise click.UsageError("nothing to rescore with: give --lm, --suffix-array, --tune or --weights")
    _check_files([nbest, *models, *corpora, weights, reference], [output, save_weights])
    references = [] if reference is None else list(read_lines(reference, encoding))
    lists = _rereadable(nbest, encoding) if tune is not None else lambda: read_nbest(nbest, encoding)

    rescorer = make_rescorer(models, corpora, order, weights, tokenize, buckwalter, encoding)
    report = OracleReport(measure, buckwalter)
    with atomic_output(output) as file:
        if tune is not None:
            checked = matched_to_references(progress(lists(), "Scoring", "lists"), references, nbest, tune)
            rescorer.tune(
                (given.entries for given in checked),
                references,
                measure=measure,
                buckwalter=buckwalter,
                seed=seed,
            )
        if save_weights is not None:
            rescorer.save_weights(save_weights)
        source = (
            lists() if reference is None else matched_to_references(lists(), references, nbest, reference)
        )
        next_id = None
        for given in progress(source, "Rescoring", "lists"):
            try:
                ranked = rescorer.rerank(given.entries)
                if output_format == "nbest":
                    lines = [format_entry(given.id, entry) for entry in ranked]
                else:
                    lines = [_as_next_line(given.id, next_id, ranked[0].text)]
            except InputError as error:
                raise InputError(f"{display_name(nbest)}, line {given.line}: {error}") from None
            file.write("".join(f"{line}\n" for line in lines).encode())
            next_id = given.id + 1
            if reference is not None:
                report.add(references[given.id], given.entries, ranked[0])
        if next_id is None:
            raise InputError(f"{display_name(nbest)}: there are no hypotheses in it")
        if reference is not None:
            check_words_found(report.words)
    if reference is not None:
        click.echo(report, err=True)


def _as_next_line(identifier: int, expected: int | None, text: str) -> str:
    if expected is not None and identifier != expected:
        raise InputError(
            f"the list with id {expected} is missing, so the output would be out of step with the source. "
            "Use --format nbest, which keeps the ids"
        )
    return text


def _rereadable(path: str, encoding: str | None) -> Callable[[], Iterable[NBestList]]:
    """Tuning needs the lists twice. A file is read again; what comes through a pipe has to be kept."""
    if path != "-" and Path(path).is_file():
        return lambda: read_nbest(path, encoding)
    kept = list(read_nbest(path, encoding))
    return lambda: kept


def _check_files(inputs: list[str | None], outputs: list[str | None]) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    taken = {Path(path).resolve() for path in inputs if path and path != "-"}
    for path in outputs:
        if path and path != "-" and not Path(path).is_char_device():
            if Path(path).resolve() in taken:
                raise click.UsageError(f"{display_name(path)} is given twice, and would be overwritten")
            taken.add(Path(path).resolve())
