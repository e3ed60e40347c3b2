"""Reading a reference and the files that stand line for line beside it."""

from collections.abc import Sequence
from pathlib import Path

from smtdiac.errors import InputError
from smtdiac.text.files import display_name, read_lines


def read_parallel(paths: Sequence[str | Path], encoding: str | None = None) -> list[list[str]]:
    """The lines of each file. Their numbers must be equal, but for blank lines at the end."""
    files = [list(read_lines(path, encoding)) for path in paths]
    shortest = min(range(len(paths)), key=lambda index: len(files[index]))
    length = len(files[shortest])
    for path, lines in zip(paths, files, strict=True):
        if any(line.strip() for line in lines[length:]):
            raise InputError(
                f"{display_name(path)}, line {length + 1}: {display_name(paths[shortest])} has no such line. "
                f"The files must match line for line, but have {len(lines):,} and {length:,} lines"
            )
    return [lines[:length] for lines in files]
