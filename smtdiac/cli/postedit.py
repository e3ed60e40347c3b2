"""smtdiac postedit"""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from smtdiac._marking import Choices
from smtdiac._postediting import bare, check_is_post_editor, postedited
from smtdiac._progress import progress
from smtdiac.cli._lines import line_options, refuse_overwriting
from smtdiac.cli._options import marking_options
from smtdiac.cli._running import unwinding_on_terminate
from smtdiac.decoding.engine import Engine
from smtdiac.decoding.postediting.alignment import check_in_step
from smtdiac.decoding.postediting.program import Program
from smtdiac.errors import InputError
from smtdiac.model.model import DEFAULT, Model
from smtdiac.text.files import BOM, argument_text, atomic_output, display_name, read_chunks, split_lines

_BATCH_CHARACTERS = 100_000


@click.command()
@line_options
@click.option(
    "--source", metavar="FILE", help="The text that the rule-based system was given, line for line."
)
@click.option(
    "--run",
    metavar="COMMAND",
    help="Take FILE as the source, and run this on it, without a shell. It reads standard input, or the file "
    "that stands for {input}, and writes standard output.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, 1e7, min_open=True),
    default=600,
    show_default=True,
    metavar="SECONDS",
    help=f"For each run of COMMAND, which gets about {_BATCH_CHARACTERS:,} characters.",
)
@marking_options
def command(
    files: tuple[str, ...],
    text: str | None,
    output: str,
    encoding: str | None,
    source: str | None,
    run: str | None,
    timeout: float,
    model: str | None,
    options: dict[str, Any],
) -> None:
    """Correct a rule-based diacritizer's output, with a model from train --system postedit.

    With --source or --run, the output is the source with marks inserted, whatever the rule-based system did
    to its spaces and punctuation. If COMMAND fails, the model marks the rest alone and the exit status is 1.

    \b
    Examples:
      smtdiac postedit rules.txt --source bare.txt --model editor.model -o marked.txt
      smtdiac postedit bare.txt --run "python rules.py {input}" --model editor.model
    """
    if text is not None and files:
        raise click.UsageError("give either files or --text")
    if source is not None and run is not None:
        raise click.UsageError("give either --source or --run: with --run, FILE is the source")
    if source == "-" and text is None and "-" in (files or "-"):
        raise click.UsageError("only one of the files can be standard input")
    if model is None:
        raise click.UsageError("give --model: a post-editor from smtdiac train --system postedit")
    refuse_overwriting(output, [model, options.get("lexicon")])
    program = None if run is None else Program(run, timeout)
    loaded, choices = Model.load(model), Choices(**options)
    check_is_post_editor(loaded)
    engine = loaded.engine(loaded.profiles[DEFAULT])

    if text is None:
        name, given = ", ".join(map(display_name, files or "-")), _read(files or "-", encoding)
    else:
        name, given = "--text", split_lines(argument_text(text, "--text", encoding).removesuffix("\n") + "\n")
    failures: list[str] = []
    if program:
        pieces = _edited_runs(given, program, engine, choices, failures)
    elif source is None:
        pieces = _edited([bare(line, engine, choices) for line in given], given, name, engine, choices)
    else:
        sources = _read([source], encoding)
        _check_lengths((display_name(source), sources), (name, given))
        pieces = _edited(sources, given, name, engine, choices)
    with unwinding_on_terminate(), atomic_output(output) as file:
        file.writelines(piece.encode() for piece in pieces)
    if failures:
        raise InputError(failures[0])


def _read(paths: Sequence[str], encoding: str | None) -> list[str]:
    """The lines with their ends, which the output keeps."""
    lines: list[str] = []
    for path in paths:
        text = "".join(read_chunks(path, encoding))
        if lines and not lines[-1].endswith(("\n", "\r")):
            lines[-1] += "\n"
        lines += split_lines(text.removeprefix(BOM) if lines else text)
    return lines


def _check_lengths(*files: tuple[str, list[str]]) -> None:
    (short_name, short), (name, lines) = sorted(files, key=lambda file: len(file[1]))
    if any(line.strip() for line in lines[len(short) :]):
        raise InputError(
            f"{name}, line {len(short) + 1}: {short_name} has no such line. "
            f"The files must match line for line, but have {len(lines):,} and {len(short):,} lines"
        )


def _batches(lines: list[str]) -> list[slice]:
    batches, first, size = [], 0, 0
    for end, line in enumerate(lines, 1):
        size += len(line)
        if size >= _BATCH_CHARACTERS or end == len(lines):
            batches.append(slice(first, end))
            first, size = end, 0
    return batches


def _beside(sources: list[str], outputs: list[str]) -> str:
    """The outputs with the line ends of the sources."""
    outputs = outputs + [""] * (len(sources) - len(outputs))
    return "".join(
        output.rstrip("\r\n") + source[len(source.rstrip("\r\n")) :]
        for source, output in zip(sources, outputs, strict=False)
    )


def _edited(
    sources: list[str], rules: list[str], name: str, engine: Engine, choices: Choices
) -> Iterator[str]:
    for batch in progress(_batches(sources), "Post-editing", " batches"):
        marked, aligned = postedited(
            "".join(sources[batch]), _beside(sources[batch], rules[batch]), engine, choices
        )
        check_in_step(aligned, name, batch.start + 1)
        yield marked


def _edited_runs(
    sources: list[str], program: Program, engine: Engine, choices: Choices, failures: list[str]
) -> Iterator[str]:
    for batch in progress(_batches(sources), f"Running {program.name}", " batches"):
        lines, source = sources[batch], "".join(sources[batch])
        if not failures:
            try:
                # Tools drop blank lines, or choke on them.
                sent = [bare(line.strip(), engine, choices).lstrip(BOM) for line in lines if line.strip()]
                returned = [line for line in (program(sent) if sent else []) if line.strip()]
                marked, aligned = postedited(source, _laid_out(lines, returned), engine, choices)
                check_in_step(aligned, f"the output of {program.name}", batch.start + 1)
            except InputError as error:
                failures.append(f"{error}. From line {batch.start + 1} on, the model marked the text alone")
        yield postedited(source, "", engine, choices)[0] if failures else marked


def _laid_out(sources: list[str], returned: list[str]) -> str:
    """With the blank lines put back. If lines were joined or split, as one line, to be aligned as a whole."""
    if len(returned) != sum(bool(line.strip()) for line in sources):
        return " ".join(returned)
    lines = iter(returned)
    return _beside(sources, [next(lines) if line.strip() else "" for line in sources])
