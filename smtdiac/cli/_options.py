"""The flags that several verbs share."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import click

from smtdiac.formats.choice import EXTENSIONS, Format, FormatOptions
from smtdiac.text.encodings import codec_name
from smtdiac.text.files import argument_text
from smtdiac.text.languages import LANGUAGES

Verb = Callable[..., None]

_MARKING: dict[str, dict[str, Any]] = {
    "fast": {"is_flag": True, "help": "Trade some accuracy for speed."},
    "domain": {
        "type": click.Choice(["auto", "classical", "modern"]),
        "help": "The kind of Arabic.  [default: auto]",
    },
    "style": {
        "type": click.Choice(["full", "no-endings", "pausal", "minimal"]),
        "help": "Which marks to write.  [default: full]",
    },
    "existing": {
        "type": click.Choice(["keep", "replace"]),
        "help": "Keep the input's marks and be guided by them, or start afresh.  [default: keep]",
    },
    "restore_hamza": {"is_flag": True, "help": "Also mend casual spelling, such as a missing hamza."},
    "nfc": {"is_flag": True, "help": "Write Unicode normal form C."},
    "lexicon": {
        "type": click.Path(exists=True, dir_okay=False),
        "help": "Your own marked spellings, which win over the model's.",
    },
    "buckwalter": {"is_flag": True, "help": "Read and write Buckwalter transliteration."},
}
_FORMAT = (
    click.option("--encoding", metavar="NAME", help="The input's encoding, if it is not recognized."),
    click.option(
        "--format",
        "kind",
        type=click.Choice(list(EXTENSIONS)),
        help="The input's format.  [default: by extension]",
    ),
    click.option(
        "--field",
        "fields",
        metavar="NAME",
        multiple=True,
        help="In JSON Lines or JSON, change only this field; nested ones as a.b. May be repeated.",
    ),
    click.option(
        "--column",
        "columns",
        metavar="NAME",
        multiple=True,
        help="In CSV or TSV, change only this column: its name, or its number from 1. May be repeated.",
    ),
    click.option("--separator", metavar="CHAR", help="The table's separator, if it is not recognized."),
)

language_option = click.option(
    "--language", type=click.Choice(list(LANGUAGES)), default="ar", show_default=True, help="Of the text."
)


def marking_options(verb: Verb) -> Verb:
    """Gives the verb `model`, and `options`: the keywords for Diacritizer that the user set."""

    @functools.wraps(verb)
    def gathered(**arguments: Any) -> None:
        options = {name: value for name in _MARKING if (value := arguments.pop(name))}
        verb(options=options, **arguments)

    decorated: Verb = gathered
    for name, settings in reversed(_MARKING.items()):
        decorated = click.option(f"--{name.replace('_', '-')}", **settings)(decorated)
    return click.option("--model", metavar="FILE", help="A model file.  [default: the bundled one]")(
        decorated
    )


def format_options(verb: Verb) -> Verb:
    """Gives the verb `formats`, a FormatOptions."""

    @functools.wraps(verb)
    def gathered(
        encoding: str | None,
        kind: str | None,
        fields: tuple[str, ...],
        columns: tuple[str, ...],
        separator: str | None,
        **arguments: Any,
    ) -> None:
        formats = FormatOptions(
            kind,
            codec_name(encoding) if encoding else None,
            _names(fields, "--field"),
            _names(columns, "--column"),
            _separator(separator, columns),
        )
        verb(formats=formats, **arguments)

    decorated: Verb = gathered
    for option in reversed(_FORMAT):
        decorated = option(decorated)
    return decorated


def input_and_output(verb: Verb) -> Verb:
    """Gives the verb `files`, `text` and `output`."""
    verb = click.option(
        "-o",
        "--output",
        metavar="FILE",
        default="-",
        help="Write here, compressed if it ends in .gz, .bz2 or .xz. It may be the input.",
    )(verb)
    verb = click.option("--text", help="Take this text instead of a file.")(verb)
    return click.argument("files", metavar="[FILE]...", nargs=-1)(verb)


def jobs_option(default: int) -> Callable[[Verb], Verb]:
    return click.option(
        "-j",
        "--jobs",
        type=click.IntRange(0, 1024),
        metavar="N",
        default=default,
        show_default=True,
        help="Processes to mark with; 0 is one for each core. The output is the same.",
    )


def refuse_buckwalter_in_tags(options: dict[str, Any], formats: Iterable[Format]) -> None:
    if options.get("buckwalter") and (tagged := next((each for each in formats if each.has_tags), None)):
        raise click.UsageError(
            f"--buckwalter does not go with {tagged.kind}, whose signs < > & {{ }} are Buckwalter letters"
        )


def _names(arguments: tuple[str, ...], flag: str) -> tuple[str, ...]:
    if "" in arguments:
        raise click.UsageError(f"{flag} needs a name")
    return tuple(sorted({argument_text(argument, flag) for argument in arguments}))


def _separator(argument: str | None, columns: tuple[str, ...]) -> str | None:
    if argument is None:
        return None
    separator = "\t" if argument in ("\\t", "tab") else argument_text(argument, "--separator")
    if not columns or len(separator) != 1 or separator in '"\r\n':
        raise click.UsageError("--separator goes with --column, and is one character or 'tab'")
    return separator
