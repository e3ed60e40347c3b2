"""What the experiments share: the data folder, a cache of what the command made, and tables of error rates.

SMTDIAC_DATA names the folder of corpora, and SMTDIAC_CACHE the cache. Delete that after changing the code.
"""

import bz2
import hashlib
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import smtdiac

_ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("SMTDIAC_DATA", _ROOT.parent / "shared" / "data"))
CACHE = Path(os.environ.get("SMTDIAC_CACHE", _ROOT / "experiments" / "cache"))
RATES = {"wer": "WER", "der": "DER", "wer_no_ending": "WER, no endings", "der_no_ending": "DER, no endings"}

Argument = str | int | float | Path
Rates = Mapping[str, float]


def data_file(name: str) -> Path:
    if not (DATA / name).is_file():
        sys.exit(f"{DATA / name} is missing: set SMTDIAC_DATA to the folder of corpora")
    return DATA / name


def lines_of(path: Path) -> Iterator[str]:
    """With their line ends."""
    with (bz2.open if path.suffix == ".bz2" else open)(path, "rt", encoding="utf-8", newline="\n") as file:
        yield from file


def arabic_words(text: str) -> int:
    return sum(any("\u0621" <= char <= "\u064a" for char in word) for word in text.split())


def first_words(name: str, count: int) -> Path:
    """A data file's first lines, up to the one that completes `count` Arabic words."""

    def lines() -> Iterator[str]:
        left = count
        for line in lines_of(data_file(name)):
            if left <= 0:
                return
            left -= arabic_words(line)
            yield line

    return cached_text(f"{name.replace('/', '-')}.{count}.txt", lines())


def stripped(path: Path) -> Path:
    return cached_text(f"{_digest([path])}.bare.txt", map(smtdiac.strip, lines_of(path)))


def cached_text(name: str, lines: Iterable[str]) -> Path:
    """A file in the cache. The lines are read only if it is not there yet."""
    path = CACHE / name
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{name}.{os.getpid()}.partial")
        with partial.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(lines)
        partial.replace(path)
    return path


def run(*arguments: Argument) -> str:
    """The command's output. Its messages pass through, and its failure ends the experiment."""
    command = [sys.executable, "-m", "smtdiac", *map(str, arguments)]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(f"smtdiac {arguments[0]} failed")
    return done.stdout


def made(*arguments: Argument, flag: str = "-o") -> Path:
    """What the command writes to `flag`. It runs once for equal arguments; a Path counts by its content."""
    path = CACHE / f"{_digest(arguments)}.{arguments[0]}"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        shown = (each.name if isinstance(each, Path) else each for each in arguments)
        print("smtdiac", *shown, file=sys.stderr)
        partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
        run(*arguments, flag, partial)
        partial.replace(path)
    return path


def trained(corpus: Path, *flags: Argument) -> Path:
    return made("train", corpus, *flags)


def error_rates(reference: Path, output: Path, measure: str = "neutral") -> Rates:
    rates: Rates = json.loads(run("evaluate", reference, output, "--measure", measure, "--json"))
    return rates


def model_rates(model: Path, reference: Path, *flags: Argument, measure: str = "neutral") -> Rates:
    return error_rates(reference, made("diacritize", stripped(reference), "--model", model, *flags), measure)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """In Markdown, each row as soon as it is known."""
    print(f"| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def _digest(arguments: Iterable[Argument]) -> str:
    digest = hashlib.sha256(smtdiac.__version__.encode())
    for each in arguments:
        digest.update(
            hashlib.sha256(each.read_bytes() if isinstance(each, Path) else str(each).encode()).digest()
        )
    return digest.hexdigest()[:16]
