"""smtdiac info"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click

from smtdiac.model.container import FORMAT_VERSION
from smtdiac.model.model import Model


@click.command()
@click.option("--model", "path", metavar="FILE", help="A model file.  [default: the bundled one]")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(path: str | None, as_json: bool) -> None:
    """Check a model, and show what it holds and how it was made.

    \b
    Examples:
      smtdiac info
      smtdiac info --model my.model --json
    """
    model = Model.load(path)
    for profile in model.profiles.values():
        model.engine(profile)
    facts = {
        "file": model.name,
        "format": FORMAT_VERSION,
        "checksum": model.checksum,
        "system": model.system,
        "language": model.script.language,
        "bytes": {name: sum(array.nbytes for array in part.values()) for name, part in model.parts.items()},
        "made": model.made,
        "profiles": {name: asdict(profile) for name, profile in model.profiles.items()},
    }
    text = json.dumps(facts, indent=2) if as_json else "\n".join(_outline(facts))
    click.echo(text.encode(errors="backslashreplace"))


def _outline(facts: dict[Any, Any], indent: str = "") -> Iterator[str]:
    for name, value in facts.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = dict(enumerate(value, 1))
        if isinstance(value, dict):
            yield _printable(f"{indent}{name}:")
            yield from _outline(value, indent + "  ")
        elif value is not None:
            yield _printable(
                f"{indent}{name}: {value:,}" if isinstance(value, int) else f"{indent}{name}: {value}"
            )


def _printable(line: str) -> str:
    """A stranger's model must not send control codes to the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in line)
