"""From files of marked text to a model."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import xxhash

from smtdiac import __version__
from smtdiac._progress import progress
from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.domains import Domain
from smtdiac.corpus.prepare import prepare
from smtdiac.errors import InputError
from smtdiac.model.dev_set import DevSet
from smtdiac.model.material import Material, Settings, Source
from smtdiac.model.model import Model
from smtdiac.model.recipes import trainer_of
from smtdiac.model.tuning import tune
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.scripts import SCRIPTS, alphabet_arrays

_log = logging.getLogger(__name__)


def train(
    sources: Sequence[Source],
    settings: Settings,
    devs: Mapping[int, DevSet] | None = None,
    *,
    encoding: str | None = None,
    checkpoints: Path | None = None,
) -> Model:
    script = SCRIPTS[settings.language]
    records = [
        {"name": Path(source.path).name, "domain": source.domain.name.lower(), "repeats": source.repeats}
        for source in sources
    ]
    texts = (
        _recorded(read_lines(source.path, encoding), record)
        for source, record in zip(sources, records, strict=True)
    )
    model_labelled = [index for index, source in enumerate(sources) if source.domain == Domain.MODEL_LABELLED]
    corpus, report = prepare(read_corpus(texts, script), model_labelled)
    for fate, words in report.items():
        _log.info("%12s words %s", f"{words:,}", fate)
    if not report["kept"]:
        names = ", ".join(display_name(source.path) for source in sources)
        cause = (
            "its words are bare or only partly marked" if report["read"] else "it has no words in this script"
        )
        raise InputError(f"{names}: nothing to train on: {cause}")

    parts, profiles = trainer_of(settings.system).train(
        Material(corpus, list(sources), settings, checkpoints)
    )
    made = {"smtdiac": __version__, "settings": asdict(settings), "corpora": records, "words": report}
    model = Model(settings.system, script, {"alphabet": alphabet_arrays(script), **parts}, profiles, made)
    return tune(model, devs, settings.seed) if devs else model


def _recorded(lines: Iterable[str], record: dict[str, Any]) -> Iterator[str]:
    """The lines. At their end, the record has their number and checksum."""
    checksum, count = xxhash.xxh3_64(), 0
    for line in progress(lines, f"reading {record['name']}", " lines"):
        checksum.update(line.encode(errors="surrogatepass"))
        count += 1
        yield line
    record |= {"lines": count, "checksum": checksum.hexdigest()}
