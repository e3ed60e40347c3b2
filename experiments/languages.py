"""Hebrew, French and Romanian: each model beside its most-frequent-form baseline, on the test sets.

python -m experiments.languages [he] [fr] [ro]
"""

import argparse
import json
from pathlib import Path

from experiments.common import cached_text, data_file, lines_of, made, print_table, run, trained

FOLDERS = {"he": "hebrew", "fr": "french", "ro": "romanian"}
_HELD_OUT = 10  # Romanian has no dev set, so every tenth line of its training text is one


def training_and_dev(language: str) -> tuple[Path, Path | None]:
    folder = FOLDERS[language]
    if language == "he":  # tuning takes minutes, and gains a seventh of a point on the dev set
        return data_file(f"{folder}/train.txt.bz2"), None
    corpus = data_file(f"{folder}/train.txt")
    if language != "ro":
        return corpus, data_file(f"{folder}/dev.txt")
    lines = list(lines_of(corpus))
    kept = (line for number, line in enumerate(lines) if number % _HELD_OUT)
    return cached_text("romanian.train.txt", kept), cached_text("romanian.dev.txt", lines[::_HELD_OUT])


def row(language: str) -> list[str]:
    corpus, dev = training_and_dev(language)
    test, named = data_file(f"{FOLDERS[language]}/test.txt"), ("--language", language)
    bare = made("strip", test, *named)
    tuning: list[str | Path] = ["--dev", dev] if dev else []
    models = [trained(corpus, *named, "--system", "unigram"), trained(corpus, *named, *tuning)]
    outputs = [bare, *(made("diacritize", bare, "--model", model) for model in models)]
    scores = [json.loads(run("evaluate", test, output, *named, "--json")) for output in outputs]
    words_right = [f"{100 - score['wer']:.2f}" for score in scores]
    return [
        FOLDERS[language].title(),
        f"{scores[0]['counts']['words']:,}",
        *words_right,
        f"{scores[-1]['der']:.2f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", help="he, fr or ro; by default all")
    languages = parser.parse_args().languages or list(FOLDERS)
    if unknown := set(languages) - set(FOLDERS):
        parser.error(f"there are no corpora for {unknown.pop()}")
    print_table(
        ["Language", "Test words", "Left bare", "`unigram`", "`both`", "Its DER"], map(row, languages)
    )


if __name__ == "__main__":
    main()
