"""A model as text files."""

from collections.abc import Iterable, Iterator

import numpy as np

from smtdiac import _core
from smtdiac._arrays import Arrays, row_of_each
from smtdiac.corpus.words import Words
from smtdiac.decoding.rescoring.weights import weights_lines
from smtdiac.exchange.names import Names
from smtdiac.exchange.phrase_tables import single_words, table_lines
from smtdiac.lm.arpa import arpa_lines
from smtdiac.lm.automaton import read_model
from smtdiac.lm.counts import FIRST_WORD
from smtdiac.model.model import DEFAULT, Model
from smtdiac.phrases.lexicon import Lexicon
from smtdiac.phrases.table import read_phrases

File = tuple[str, Iterable[str]]  # a name and lines
LANGUAGE_MODELS = {
    "word_model": "words.arpa",
    "character_model": "characters.arpa",
    "class_model": "classes.arpa",
    "modern_class_model": "classes-modern.arpa",
}


def exported_files(model: Model, buckwalter: bool) -> Iterator[File]:
    parts, names = model.parts, Names(model.script, buckwalter)
    if "lexicon" in parts:
        yield from _word_files(model, names)
    if "character_phrases" in parts:
        groups = read_phrases(parts["character_phrases"])
        first_units = np.arange(len(names.symbols)) * len(names.labels)
        yield "characters.phrase-table", table_lines(groups, names.symbols, names.units, first_units, False)
        yield (
            LANGUAGE_MODELS["character_model"],
            arpa_lines(read_model(parts["character_model"]), names.units),
        )
    for part in filter(parts.__contains__, ("class_model", "modern_class_model")):
        classes = read_model(parts[part])
        numbers = range(FIRST_WORD, len(classes[0].word))
        yield LANGUAGE_MODELS[part], arpa_lines(classes, [f"C{number}" for number in numbers])
    if "crf" in parts:
        yield from _crf_files(parts["crf"], [label or "-" for label in names.labels])
    for index, (name, profile) in enumerate(model.profiles.items()):
        # A stranger's model must not choose where files go.
        stem = "decoder" if name == DEFAULT else name if name.isalnum() else f"profile{index}"
        for suffix, weights in zip(("", "-modern"), profile.weights, strict=False):
            yield f"{stem}{suffix}.weights", weights_lines(weights)


def _word_files(model: Model, names: Names) -> Iterator[File]:
    parts, lexicon = model.parts, Lexicon(model.parts["lexicon"])
    first_forms = lexicon.arrays["form_starts"][:-1].astype(np.int64)
    forms, bare = names.marked(lexicon.forms), names.bare(lexicon.forms.take(first_forms))
    groups = [
        single_words(lexicon),
        *(read_phrases(parts["word_phrases"]) if "word_phrases" in parts else []),
    ]
    yield "words.phrase-table", table_lines(groups, bare, forms, first_forms, False)
    yield LANGUAGE_MODELS["word_model"], arpa_lines(read_model(parts["word_model"]), forms)
    if "rule_phrases" in parts:
        stored = parts["rule_words"]
        words = Words(stored["symbols"], stored["labels"], stored["symbols_starts"].astype(np.int64))
        types = _core.Lexicon(lexicon.arrays, model.alphabet).find(words.for_core())
        groups = read_phrases(parts["rule_phrases"])
        yield "rules.phrase-table", table_lines(groups, names.marked(words), forms, first_forms[types], True)


def _crf_files(crf: Arrays, labels: list[str]) -> Iterator[File]:
    pairs = ((first, second) for first in labels for second in labels)
    steps = zip(pairs, crf["transitions"].tolist(), strict=True)
    yield "crf-transitions.txt", (f"{first} {second} {weight:.7g}\n" for (first, second), weight in steps)
    keys = crf["keys"][row_of_each(crf["labels_starts"].astype(np.int64))]
    rows = zip(keys.tolist(), crf["labels"].tolist(), crf["weights"].tolist(), strict=True)
    yield "crf-attributes.txt", (f"{key:016x} {labels[label]} {weight:.7g}\n" for key, label, weight in rows)
