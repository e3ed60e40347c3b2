"""The letter tagger in torch, and its training. It labels one word, without the sentence.

It is for words that training never saw, so it learns from distinct forms rather than running text.
"""

import logging
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from smtdiac import _core
from smtdiac._arrays import Array, Arrays, number, rank_in_row, take_rows
from smtdiac._progress import progress
from smtdiac.corpus.words import Words
from smtdiac.morphology.stemmer import affix_arrays
from smtdiac.tagging.optimizers import (
    Checkpoint,
    DenseOptimizer,
    SummedEmbeddings,
    learning_rate_scale,
    without_denormals,
)
from smtdiac.tagging.quantize import embedding_arrays, layer_arrays
from smtdiac.tagging.templates import LETTER_TEMPLATES, feature_keys, number_features, template_arrays
from smtdiac.text.script import Script

WIDTH, HIDDEN, HISTORY = 48, 128, 4
_WORDS_PER_STEP = 768
_PASSES, _LEAST_STEPS = 3, 60
_MOST_ROWS = 60_000
_HIDE_RELATIVES = 0.1  # share of the words
# What is put around a core to find a word's relatives. See lattices/src/relatives.hpp for their order.
_ADDED = (
    ("", ""),
    ("Al", ""),
    ("", "p"),
    ("Al", "p"),
    ("", "h"),
    ("w", ""),
    ("", "t"),
    ("Al", "yp"),
    ("", "wn"),
)
_log = logging.getLogger(__name__)


def relative_arrays(script: Script) -> Arrays:
    prefixes, suffixes = zip(*_ADDED, strict=True)
    return affix_arrays("added_prefixes", prefixes, script) | affix_arrays("added_suffixes", suffixes, script)


@dataclass(frozen=True)
class Letters:
    """Words as the tagger reads them. Every array but `keys` has a row for each letter."""

    words: Words
    keys: Array
    rows: Array
    hints: Array
    history: Array


def read_letters(words: Words, stemmer: Arrays, relatives: _core.Relatives, script: Script) -> Letters:
    # Forms of one bare word have the same features.
    _, firsts, types = np.unique(words.group_by(words.symbols), return_index=True, return_inverse=True)
    bare = words.take(firsts)
    keys = feature_keys(template_arrays(LETTER_TEMPLATES, script), stemmer, bare, per_letter=True)
    frequent, rows = number_features(keys, np.ones(len(keys)), [2] * len(LETTER_TEMPLATES), _MOST_ROWS)
    hints = relatives.hints(_core.Stemmer(stemmer), bare.for_core()).reshape(len(keys), -1)
    letters, _ = take_rows(bare.starts, types)
    places = rank_in_row(words.starts)
    history = [
        np.where(places >= back, np.roll(words.labels, back), len(script.labels))
        for back in range(1, HISTORY + 1)
    ]
    return Letters(words, frequent, rows[letters], hints[letters], np.stack(history, axis=1).astype(np.uint8))


class LetterTagger(nn.Module):
    def __init__(self, letters: Letters, labels: int, hint_count: int) -> None:
        super().__init__()
        self.embeddings = SummedEmbeddings(len(LETTER_TEMPLATES) + len(letters.keys), WIDTH, rate=0.15)
        self.hints = nn.Parameter(torch.zeros(letters.hints.shape[1], hint_count, WIDTH))
        self.previous = nn.Parameter(torch.zeros(HISTORY, labels + 1, HIDDEN))
        self.hidden = nn.Linear(WIDTH, HIDDEN)
        self.output = nn.Linear(HIDDEN, labels)

    def forward(self, rows: Array, hints: Array, history: Array) -> Tensor:
        letters = torch.relu(self.embeddings(rows) + _chosen_sum(self.hints, hints))
        logits: Tensor = self.output(torch.relu(self.hidden(letters) + _chosen_sum(self.previous, history)))
        return logits


def _chosen_sum(tables: Tensor, choices: Array) -> Tensor:
    """The sum of one row from each table. For small tables, a product trains quicker than a look-up."""
    columns = torch.from_numpy(choices + np.arange(len(tables)) * tables.shape[1])
    return torch.zeros(len(choices), tables.shape[0] * tables.shape[1]).scatter_(
        1, columns, 1.0
    ) @ tables.flatten(0, 1)


@without_denormals()
def train_letter_tagger(
    letters: Letters, weights: Array, labels: int, hint_count: int, seed: int, checkpoint: Path | None
) -> LetterTagger:
    torch.manual_seed(seed)
    tagger = LetterTagger(letters, labels, hint_count)
    dense = DenseOptimizer(tagger.named_parameters(), rate=0.006, decay=0.01)
    data = zlib.crc32(
        weights.tobytes(), zlib.crc32(letters.hints.tobytes(), zlib.crc32(letters.keys.tobytes()))
    )
    saved = Checkpoint(checkpoint, f"{seed}:{data}", tagger.embeddings, dense)
    steps = max(_LEAST_STEPS, _PASSES * len(weights) // _WORDS_PER_STEP)
    bounds = np.cumsum(weights) / weights.sum()
    for step in progress(range(saved.restore(), steps), "letter tagger", "step"):
        random = np.random.default_rng([seed, step])
        places, starts = take_rows(
            letters.words.starts, np.searchsorted(bounds[:-1], random.random(_WORDS_PER_STEP))
        )
        shown = np.repeat(random.random(_WORDS_PER_STEP) > _HIDE_RELATIVES, np.diff(starts))
        logits = tagger(letters.rows[places], letters.hints[places] * shown[:, None], letters.history[places])
        targets = torch.from_numpy(letters.words.labels[places]).long()
        loss = nn.functional.cross_entropy(logits.T[None], targets[None], reduction="sum")
        torch.autograd.backward(loss)
        scale = learning_rate_scale(step, steps)
        tagger.embeddings.step(scale)
        dense.step(scale)
        if (step + 1) % 1000 == 0 or step + 1 == steps:
            saved.save(step + 1)
            _log.info(
                "letter tagger: step %d of %d, loss %.3f a word",
                step + 1,
                steps,
                loss.item() / _WORDS_PER_STEP,
            )
    return tagger


def tagger_arrays(tagger: LetterTagger, keys: Array, script: Script) -> Arrays:
    weights = {name: value.detach().numpy() for name, value in tagger.named_parameters()}
    return {
        **template_arrays(LETTER_TEMPLATES, script),
        **relative_arrays(script),
        **embedding_arrays(tagger.embeddings.table.numpy(), keys),
        **layer_arrays("hidden", weights["hidden.weight"], weights["hidden.bias"]),
        **layer_arrays("output", weights["output.weight"], weights["output.bias"]),
        "history": number(HISTORY),
        "hints": weights["hints"],
        "previous": weights["previous"],
    }
