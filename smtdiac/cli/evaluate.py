"""`smtdiac evaluate`: error rates of marked text against a reference."""

import json
from typing import Any

import click

from smtdiac._progress import progress
from smtdiac.cli._options import language_option
from smtdiac.errors import InputError
from smtdiac.evaluation.analysis import error_report, vocabulary
from smtdiac.evaluation.inputs import read_parallel
from smtdiac.evaluation.measures import MEASURES, RATES, Counts, corpus_counts, score, summarize
from smtdiac.evaluation.readers import reader_of
from smtdiac.evaluation.reading import Reader
from smtdiac.evaluation.tables import HEADINGS, format_table
from smtdiac.text.files import atomic_output, display_name, read_lines
from smtdiac.text.languages import LANGUAGES

_TITLES = {
    "by_place": "Wrong words, by where the error is (share in percent)",
    "by_ending": "Endings (rate: the percentage of the reference's that are wrong)",
    "by_vocabulary": "Words seen and unseen in training",
    "confused_labels": "Most confused labels",
    "confused_words": "Most confused words",
}
# Systems respell a word now and then. Beyond this share, the files are more likely out of step.
_SUSPICIOUSLY_LOST = 0.1


@click.command()
@click.argument("reference")
@click.argument("hypothesis")
@click.option(
    "--measure",
    type=click.Choice(MEASURES),
    default="neutral",
    show_default=True,
    help="neutral ignores house style; strict counts every letter; marked skips letters bare in the "
    "reference; zitouni also counts numbers and punctuation.",
)
@language_option
@click.option("--json", "as_json", is_flag=True, help="Write one JSON object.")
@click.option("--against", metavar="OTHER", help="Compare with another output, with 95% bootstrap intervals.")
@click.option(
    "--samples", type=click.IntRange(100, 100_000), default=1000, show_default=True, help="Bootstrap samples."
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, show_default=True, help="The bootstrap's seed."
)
@click.option("--errors", is_flag=True, help="Report errors by ending, by label and by word.")
@click.option(
    "--train",
    "corpora",
    metavar="CORPUS",
    multiple=True,
    help="Split the error report into words seen and unseen in this corpus. May be repeated.",
)
@click.option("--top", type=click.IntRange(min=1), default=10, show_default=True, help="Confusions to list.")
@click.option("--encoding", metavar="E", help="The files' encoding, if it is not detected.")
def command(
    reference: str,
    hypothesis: str,
    measure: str,
    language: str,
    as_json: bool,
    against: str | None,
    samples: int,
    seed: int,
    errors: bool,
    corpora: tuple[str, ...],
    top: int,
    encoding: str | None,
) -> None:
    """Measure error rates against a reference.

    Gives the percentage of wrong letters (DER) and wrong words (WER) in HYPOTHESIS, with and without each
    word's last letter. The files must match line for line; one of them may be - for standard input.

    \b
    Examples:
      smtdiac evaluate correct.txt output.txt
      smtdiac strip correct.txt | smtdiac diacritize | smtdiac evaluate correct.txt - --json
      smtdiac evaluate correct.txt new.txt --against old.txt
      smtdiac evaluate correct.txt output.txt --errors --train corpus.txt
      smtdiac evaluate correct.txt output.txt --language ro
    """
    paths = [reference, hypothesis, *([] if against is None else [against])]
    if [*paths, *corpora].count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    references, *outputs = read_parallel(paths, encoding)
    reader = reader_of(language)
    counts = [corpus_counts(references, output, measure, reader) for output in outputs]
    _check(references, counts, paths, reader)

    total = summarize(counts[0], measure, reader)
    result: dict[str, Any] = {name: total.counts.rate(name) for name in RATES}
    result |= {"measure": measure, "signature": total.signature, "counts": total.counts._asdict()}
    if against is not None:
        result["against"] = _comparison(counts[0], counts[1], samples, seed)
        result["signature"] += f"|samples:{samples}|seed:{seed}"
    if errors or corpora:
        lines = (line for corpus in corpora for line in read_lines(corpus, encoding))
        seen = vocabulary(progress(lines, "Reading the corpus", "lines"), reader) if corpora else None
        result["errors"] = error_report(references, outputs[0], measure, seen, top, reader)

    text = json.dumps(result, ensure_ascii=False, indent=2) if as_json else _as_text(result)
    with atomic_output("-") as output:
        output.write(f"{text}\n".encode())


def _check(references: list[str], counts: list[list[Counts]], paths: list[str], reader: Reader) -> None:
    """Refuse or point out inputs whose rates would mean nothing."""
    bare = score(references, references, "marked", reader).counts
    if not bare.words:
        raise InputError(
            f"{display_name(paths[0])}: there are no {LANGUAGES[reader.code]} words to score. "
            "For another language, give --language"
        )
    if not bare.letters:
        click.echo(f"Warning: {display_name(paths[0])} has no marks. The reference comes first.", err=True)
    for path, lines in zip(paths[1:], counts, strict=True):
        lost = sum(line.lost_words for line in lines)
        if lost > _SUSPICIOUSLY_LOST * bare.words:
            first = next(
                n for n, line in enumerate(lines, 1) if line.lost_words * bare.words >= lost * line.words > 0
            )
            click.echo(
                f"Warning: {display_name(path)} drops or respells {lost:,} of the reference's {bare.words:,} "
                f"words, which count as wrong. Compare the files at line {first}.",
                err=True,
            )


def _comparison(ours: list[Counts], theirs: list[Counts], samples: int, seed: int) -> dict[str, Any]:
    from smtdiac.evaluation.bootstrap import compare  # brings in numpy, which plain scoring does without

    return {
        name: {
            "hypothesis": rate.hypothesis._asdict(),
            "other": rate.other._asdict(),
            "difference": rate.difference._asdict(),
            "p_value": rate.p_value,
        }
        for name, rate in compare(ours, theirs, samples, seed).items()
    }


def _as_text(result: dict[str, Any]) -> str:
    rates = [
        {"percent": "with endings", "der": result["der"], "wer": result["wer"]},
        {"percent": "without endings", "der": result["der_no_ending"], "wer": result["wer_no_ending"]},
    ]
    sizes = "{words:,} words, {letters:,} letters, {lost_words:,} words dropped or respelled"
    parts = [format_table(rates), f"{sizes.format(**result['counts'])}\n{result['signature']}"]
    if "against" in result:
        interval = "{value:.2f} [{low:.2f}, {high:.2f}]"
        rows = [
            {"rate": HEADINGS[name]}
            | {side: interval.format(**rate[side]) for side in ("hypothesis", "other", "difference")}
            | {"p": f"{rate['p_value']:.3g}"}
            for name, rate in result["against"].items()
        ]
        parts.append(f"95% intervals (a difference below zero favours the hypothesis)\n{format_table(rows)}")
    parts += [f"{_TITLES[name]}\n{format_table(rows)}" for name, rows in result.get("errors", {}).items()]
    return "\n\n".join(parts)
