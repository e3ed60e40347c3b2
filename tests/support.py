"""Helpers that several test modules share."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from smtdiac.cli.main import main

DATA = Path(os.environ.get("SMTDIAC_DATA", Path(__file__).parents[2] / "shared" / "data"))


def data_file(name):
    """A file of the public corpora, which the repository does not hold."""
    path = DATA / name
    if not path.exists():
        pytest.skip(f"needs the corpus file {name}: set SMTDIAC_DATA to the data folder")
    return path


SAMPLES = Path(__file__).parent / "data"
FULL = ("full", "--modern", SAMPLES / "dev.txt", "--network-tokens", 30_000)  # a recipe for `trained`


def run(*arguments, stdin=None):
    """The command, run in this process. An error that would print a traceback fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
