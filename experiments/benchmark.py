"""smtdiac beside the diacritizers on PyPI, in one run, on one core and on the same text. For Linux.

pip install text2tashkeel dengjen-tashkeel-py mishkal matplotlib
python -m experiments.benchmark --plot docs/images/benchmark.png
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from experiments.common import (
    arabic_words,
    cached_text,
    data_file,
    error_rates,
    lines_of,
    print_table,
    stripped,
)
from smtdiac._extras import require

OURS = ("smtdiac", "smtdiac --fast")
PEERS = ("text2tashkeel rawi-v2-int8", "text2tashkeel rawi-ensemble", "dengjen", "mishkal")
DOMAINS = ("classical", "modern")
_SLOW = {"mishkal": 100}  # gets only so many lines of each text
_SHORT_WORDS, _SHORT_SENTENCES = range(5, 13), 200
_ONE_THREAD = dict.fromkeys(
    ("TT_ORT_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Result:
    system: str
    speeds: list[float]  # words a second: by domain, then over both
    neutral: list[float]
    strict: list[float]
    sentence_seconds: float
    start_seconds: float
    megabytes: float


def references(limit: int | None) -> list[Path]:
    texts = (
        list(dict.fromkeys(lines_of(data_file(f"arabic/test/{domain}.txt"))))[:limit] for domain in DOMAINS
    )
    return [
        cached_text(f"benchmark.{domain}.{limit}.txt", text)
        for domain, text in zip(DOMAINS, texts, strict=True)
    ]


def short_sentences() -> Path:
    """Clauses of the modern dev set, as a speech synthesizer would send them."""
    clauses = re.split(r"[.،:\n]", stripped(data_file("arabic/dev/modern.txt")).read_text("utf-8"))
    short = dict.fromkeys(
        f"{clause.strip()}.\n" for clause in clauses if arabic_words(clause) in _SHORT_WORDS
    )
    return cached_text("benchmark.short.txt", list(short)[:_SHORT_SENTENCES])


def measure(system: str, python: str) -> Result:
    marked = references(_SLOW.get(system))
    texts = [stripped(path) for path in marked]
    command = [
        python,
        "-P",
        str(Path(__file__).with_name("contender.py")),
        system,
        str(short_sentences()),
        *map(str, texts),
    ]
    start = time.time()
    done = subprocess.run(command, stdout=subprocess.PIPE, env=os.environ | _ONE_THREAD, check=False)
    if done.returncode:
        sys.exit(f"{system} failed. Is it installed for {python}?")
    found = json.loads(done.stdout.splitlines()[-1])

    words = [arabic_words(path.read_text("utf-8")) for path in texts]
    speeds = [count / seconds for count, seconds in zip(words, found["seconds"], strict=True)]
    outputs = [
        cached_text(f"benchmark.{start}.{index}.txt", [text, "\n"])
        for index, text in enumerate(found["outputs"])
    ]
    neutral, strict = (
        [error_rates(*pair, name)["wer"] for pair in zip(marked, outputs, strict=True)]
        for name in ("neutral", "strict")
    )
    speeds.append(sum(words) / sum(found["seconds"]))
    return Result(
        system,
        speeds,
        neutral,
        strict,
        found["sentence_seconds"],
        found["first_answer"] - start,
        found["megabytes"],
    )


def report(results: list[Result]) -> None:
    peers = [result for result in results if result.system in PEERS]
    fastest = [max(peer.speeds[index] for peer in peers) for index in range(3)]
    quickest = min(peer.sentence_seconds for peer in peers)
    print_table(
        ["System", "Words a second, classical", "Modern", "Both", "One sentence", "Start-up", "Peak memory"],
        (
            [
                each.system,
                *(
                    f"{speed:,.0f} ({speed / best:.3g}×)"
                    for speed, best in zip(each.speeds, fastest, strict=True)
                ),
                f"{1000 * each.sentence_seconds:.2f} ms ({quickest / each.sentence_seconds:.2g}×)",
                f"{each.start_seconds:.2f} s",
                f"{each.megabytes:.0f} MB",
            ]
            for each in results
        ),
    )
    print()
    print_table(
        ["System", "Classical, neutral", "Modern, neutral", "Classical, strict", "Modern, strict"],
        ([each.system, *(f"{rate:.2f}" for rate in each.neutral + each.strict)] for each in results),
    )


def plot(results: list[Result], path: str) -> None:
    figure = require("matplotlib.figure", "experiments").Figure(figsize=(10, 4), layout="constrained")
    for index, (domain, axes) in enumerate(zip(DOMAINS, figure.subplots(1, 2), strict=True)):
        for each in results:
            point, ours = (each.speeds[index], each.neutral[index]), each.system.startswith("smtdiac")
            axes.scatter(*point, s=60, color="#0b6e4f" if ours else "#777777", zorder=2)
            name = each.system.removeprefix("text2tashkeel ")
            below = name in ("smtdiac", "rawi-ensemble")
            axes.annotate(
                name, point, xytext=(0, -16 if below else 8), textcoords="offset points", ha="center"
            )
        axes.set(xscale="log", xlabel="Words a second on one core", ylabel="Word error rate, % (neutral)")
        axes.set(
            title=f"{domain.capitalize()} test set",
            ylim=(0, 1.15 * max(each.neutral[index] for each in results)),
        )
        axes.margins(x=0.15)
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has the peers")
    parser.add_argument("--model", action="append", default=[], help="also time this model")
    parser.add_argument("--plot", metavar="PNG")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    results = [
        measure(system, sys.executable)
        for system in (*OURS, *(f"smtdiac {path}" for path in arguments.model))
    ]
    results += [measure(system, arguments.peer_python) for system in PEERS]
    report(results)
    if arguments.plot:
        plot([each for each in results if each.system in OURS + PEERS], arguments.plot)


if __name__ == "__main__":
    main()
