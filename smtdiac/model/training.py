"""From files of marked text to a model."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import xxhash

from smtdiac import __version__
from smtdiac._progress import progress
from smtdiac.corpus.corpus import read_corpus
from smtdiac.corpus.domains import Domain
from smtdiac.corpus.prepare import prepare
from smtdiac.decoding.postediting.alignment import Guided, check_in_step, guided
from smtdiac.decoding.profile import Profile
from smtdiac.errors import InputError
from smtdiac.evaluation.inputs import read_parallel
from smtdiac.model.dev_set import DevSet
from smtdiac.model.material import Material, Settings, Source
from smtdiac.model.model import Model
from smtdiac.model.recipes import Parts, trainer_of
from smtdiac.model.tuning import tune
from smtdiac.phrases.table import without_lexical_weights
from smtdiac.tagging.conllu import Tree, read_conllu
from smtdiac.tagging.parts_of_speech import train_tagger
from smtdiac.text import moses
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.script import Script
from smtdiac.text.scripts import SCRIPTS, alphabet_arrays
from smtdiac.text.segment import segment

_PHRASE_TABLES = {
    "word_phrases": "WordPhrase",
    "character_phrases": "CharacterPhrase",
    "rule_phrases": "RulePhrase",
}
_log = logging.getLogger(__name__)


def train(
    sources: Sequence[Source],
    settings: Settings,
    devs: Mapping[int, DevSet] | None = None,
    *,
    encoding: str | None = None,
    checkpoints: Path | None = None,
    treebanks: Sequence[str] = (),
) -> Model:
    script = SCRIPTS[settings.language]
    records = [
        {"name": Path(source.path).name, "domain": source.domain.name.lower(), "repeats": source.repeats}
        for source in sources
    ]
    wants_trees = settings.system == "morph"
    tagger = train_tagger(treebanks, script, encoding) if treebanks and not wants_trees else None
    trees = [tree for path in treebanks if wants_trees for tree in _trees(path, script, encoding)]
    rule_outputs: list[Guided] = []
    texts = (
        _recorded(_lines(source, settings, script, encoding, rule_outputs), record)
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
        Material(corpus, list(sources), settings, checkpoints, rule_outputs, tagger, trees)
    )
    if not settings.lexical_weights:
        parts, profiles = _without_lexical_weights(parts, profiles)
    made = {"smtdiac": __version__, "settings": asdict(settings), "corpora": records, "words": report}
    if treebanks:
        made["treebanks"] = [Path(path).name for path in treebanks]
    model = Model(settings.system, script, {"alphabet": alphabet_arrays(script), **parts}, profiles, made)
    return tune(model, devs, settings.seed) if devs else model


def _trees(path: str, script: Script, encoding: str | None) -> list[Tree]:
    trees = list(read_conllu(path, encoding))
    tagged = (node.form for tree in trees for node in tree.nodes if node.upos != "_")
    if all(set(form).isdisjoint(script.letters) for form in tagged):
        raise InputError(f"{display_name(path)}: the treebank has no tagged words in this script")
    return trees


def _lines(
    source: Source, settings: Settings, script: Script, encoding: str | None, rule_outputs: list[Guided]
) -> Iterable[str]:
    """A source's lines. Its rule output, if it has one, is added to `rule_outputs`."""
    if source.rule_output is None:
        return _tokenized(read_lines(source.path, encoding), settings)
    right, rule = read_parallel((source.path, source.rule_output), encoding)
    right = list(_tokenized(right, settings))
    rule_outputs.append(guided(segment("\n".join(right), script), "\n".join(rule), script))
    check_in_step(rule_outputs[-1], display_name(source.rule_output))
    return right


def _tokenized(lines: Iterable[str], settings: Settings) -> Iterable[str]:
    if settings.tokenize is None:
        return lines
    return (" ".join(moses.tokenize(moses.unescape(line), settings.language)) for line in lines)


def _without_lexical_weights(parts: Parts, profiles: dict[str, Profile]) -> tuple[Parts, dict[str, Profile]]:
    tables = {name: without_lexical_weights(parts[name]) for name in _PHRASE_TABLES if name in parts}
    steps = {_PHRASE_TABLES[name]: 2 for name in tables}
    return parts | tables, {
        key: replace(
            profile,
            weights=[
                {name: each[:: steps.get(name, 1)] for name, each in row.items()} for row in profile.weights
            ],
        )
        for key, profile in profiles.items()
    }


def _recorded(lines: Iterable[str], record: dict[str, Any]) -> Iterator[str]:
    """The lines. At their end, the record has their number and checksum."""
    checksum, count = xxhash.xxh3_64(), 0
    for line in progress(lines, f"reading {record['name']}", " lines"):
        checksum.update(line.encode(errors="surrogatepass"))
        count += 1
        yield line
    record |= {"lines": count, "checksum": checksum.hexdigest()}
