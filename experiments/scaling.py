"""How time and memory grow with the input and with the cores. For Linux.

python -m experiments.scaling growth      decoding, 1,000-best lists and training, at two sizes
python -m experiments.scaling cores       one core against two
python -m experiments.scaling start       the time to the first sentence
python -m experiments.scaling corpus MB   lines of 1 and 10 MB, and corpora of a tenth of MB and of MB
"""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import smtdiac
from experiments.common import Argument, cached_text, data_file, first_words, lines_of, print_table, stripped

BOOKS = "arabic/train/classical-books.txt.bz2"
_START_ROUNDS = 31


def timed(*arguments: Argument) -> tuple[float, float]:
    """The command's seconds, and the megabytes of its largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "smtdiac", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"smtdiac {arguments[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def compared(name: str, small: tuple[float, float], large: tuple[float, float]) -> list[str]:
    times = f"{small[0]:.2f} s", f"{large[0]:.2f} s", f"{large[0] / small[0]:.1f}"
    return [name, *times, f"{small[1]:,.0f} MB", f"{large[1]:,.0f} MB"]


def bare_books(megabytes: float, line_end: str = "\n") -> Path:
    """The books, over again as often as needed. One pass holds far more words than the decoder's cache."""

    def lines() -> Iterator[str]:
        left = 1e6 * megabytes
        for line in itertools.cycle(lines_of(stripped(data_file(BOOKS)))):
            left -= len(line.encode())
            if left < 0:
                return
            yield line.removesuffix("\n") + line_end

    return cached_text(f"books.{megabytes}.{ord(line_end)}.txt", lines())


def growth(folder: Path) -> Iterator[list[str]]:
    yield compared("Decoding 2 MB and 20 MB", *(timed("diacritize", bare_books(size)) for size in (2, 20)))
    texts = [stripped(first_words(BOOKS, words)) for words in (500, 5000)]
    yield compared(
        "1,000-best lists of 500 and 5,000 words", *(timed("nbest", text, "-n", 1000) for text in texts)
    )
    texts = [first_words(BOOKS, words) for words in (300_000, 3_000_000)]
    yield compared(
        "Training on 0.3M and 3M words", *(timed("train", text, "-o", folder / "model") for text in texts)
    )


def corpus(folder: Path, megabytes: int) -> Iterator[list[str]]:
    yield compared(
        "One line of 1 MB and of 10 MB", *(timed("diacritize", bare_books(size, " ")) for size in (1, 10))
    )
    runs = []
    for size in (megabytes // 10, megabytes):
        (folder / str(size)).mkdir()
        (folder / str(size) / "books.txt").symlink_to(bare_books(size))
        runs.append(timed("batch", folder / str(size), "-o", folder / f"{size}.marked", "--fast"))
    yield compared(f"`batch --fast` on {megabytes // 10:,} MB and {megabytes:,} MB", *runs)


def cores() -> Iterator[list[str]]:
    path = bare_books(30)
    one, two = (timed("diacritize", path, "--jobs", jobs)[0] for jobs in (1, 2))
    yield ["Two processes against one", f"{one / two:.2f}×"]

    lines, seconds = bare_books(15).read_text("utf-8").splitlines(), []
    for jobs in (1, 2):
        diacritizer, begun = smtdiac.Diacritizer.load(), time.perf_counter()
        diacritizer.diacritize_many(lines, jobs=jobs)
        seconds.append(time.perf_counter() - begun)
    yield ["Two threads against one", f"{seconds[0] / seconds[1]:.2f}×"]


def start_up() -> Iterator[list[str]]:
    """In turns, so that a slow minute of the machine slows both."""
    commands = {
        "The command's first sentence": ("-m", "smtdiac", "diacritize", "--text", "ذهب الولد إلى المدرسة"),
        "Python, to start and import numpy": ("-c", "import numpy; print(flush=True)"),
    }
    rounds = [list(map(seconds_to_first_line, commands.values())) for _ in range(_START_ROUNDS)]
    for name, seconds in zip(commands, zip(*rounds, strict=True), strict=True):
        yield [f"{name} (median of {_START_ROUNDS})", f"{statistics.median(seconds):.2f} s"]


def seconds_to_first_line(arguments: tuple[str, ...]) -> float:
    begun, one_thread = time.perf_counter(), os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, env=one_thread) as process:
        if not (process.stdout and process.stdout.readline()):
            sys.exit(f"python {' '.join(arguments)} failed")
        return time.perf_counter() - begun


def main(which: str = "", megabytes: str = "1000") -> None:
    header = ["Work", "Small", "Ten times", "Ratio", "Memory, small", "Memory, ten times"]
    with tempfile.TemporaryDirectory() as folder:
        if which == "growth":
            print_table(header, growth(Path(folder)))
        elif which == "corpus":
            print_table(header, corpus(Path(folder), int(megabytes)))
        elif which in ("cores", "start"):
            print_table(["What", "Measured"], cores() if which == "cores" else start_up())
        else:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:3])
