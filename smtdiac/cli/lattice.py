"""smtdiac lattice"""

import math
from typing import Any

import click

from smtdiac._analysis import analyze
from smtdiac._marking import Choices, Passage
from smtdiac._progress import progress
from smtdiac.cli._lines import line_options, placed_lines, refuse_overwriting
from smtdiac.cli._options import marking_options
from smtdiac.cli._running import unwinding_on_terminate
from smtdiac.errors import InputError
from smtdiac.exchange.lattice_decoding import LatticeDecoder
from smtdiac.exchange.lattices import search_lattice, word_lattice
from smtdiac.exchange.plf import Lattice, format_dot, format_plf, parse_plf
from smtdiac.model.model import DEFAULT, FAST, Model
from smtdiac.text.files import atomic_output


@click.command()
@line_options
@click.option(
    "--format",
    "kind",
    type=click.Choice(["plf", "dot"]),
    help="One PLF lattice a line, or Graphviz graphs.  [default: plf]",
)
@click.option(
    "--level",
    type=click.Choice(["words", "search"]),
    help="Each word's forms with their probabilities, or the decoder's own edges of letters and phrases."
    "  [default: words]",
)
@click.option("--decode", is_flag=True, help="Read PLF lattices, and write the best path of each with marks.")
@click.option(
    "--weight",
    type=click.FloatRange(0, 1000),
    default=1.0,
    show_default=True,
    help="With --decode: the weight of the lattice's log probabilities beside the model's scores.",
)
@marking_options
def command(
    files: tuple[str, ...],
    text: str | None,
    output: str,
    encoding: str | None,
    kind: str | None,
    level: str | None,
    decode: bool,
    weight: float,
    model: str | None,
    options: dict[str, Any],
) -> None:
    """Write each line's lattice, or decode lattices of your own.

    \b
    Examples:
      smtdiac lattice bare.txt -o words.plf
      smtdiac lattice --text "كتب الدرس" --level search --format dot | dot -Tsvg > lattice.svg
      smtdiac lattice --decode lattices/examples/recognizer.plf
    """
    if decode and (kind == "dot" or level):
        raise click.UsageError("--decode reads PLF and writes text: leave out --format and --level")
    if math.isnan(weight):
        raise click.UsageError("--weight must be a number")
    refuse_overwriting(output, [*files, model, options.get("lexicon")])
    loaded, choices = Model.load(model), Choices(**options)
    engine = loaded.engine(loaded.profiles[FAST if choices.fast and FAST in loaded.profiles else DEFAULT])
    decoder = LatticeDecoder(loaded, engine, choices, weight)

    def decoded(line: str) -> str:
        # The chosen words are marked as a sentence, which lets every part of the model see their context.
        passage = Passage(" ".join(decoder.best_words(parse_plf(line))), engine, choices)
        return passage.written(passage.decode())

    def lattice(line: str) -> Lattice:
        if level == "search":
            return search_lattice(Passage(line, engine, choices))
        return word_lattice(line, analyze([line], engine, choices))

    with unwinding_on_terminate(), atomic_output(output) as file:
        for number, (place, line) in enumerate(
            progress(placed_lines(files, text, encoding), "Lattices", " lines"), 1
        ):
            try:
                if decode:
                    written = decoded(line)
                else:
                    written = (
                        format_dot(lattice(line), number) if kind == "dot" else format_plf(lattice(line))
                    )
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            file.write(f"{written}\n".encode())
