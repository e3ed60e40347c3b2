"""The context network in torch, and its training. It reads a sentence word by word, not letter by letter."""

import itertools
import logging
import zlib
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from smtdiac._arrays import Array, Arrays, number
from smtdiac._progress import progress
from smtdiac.corpus.domains import Domain
from smtdiac.tagging.examples import FIRST_SLOTS, LAST_SLOTS, NO_TARGET, SLOTS, Batch, Examples
from smtdiac.tagging.optimizers import (
    Checkpoint,
    DenseOptimizer,
    SummedEmbeddings,
    learning_rate_scale,
    without_denormals,
)
from smtdiac.tagging.quantize import embedding_arrays, layer_arrays
from smtdiac.tagging.templates import WORD_TEMPLATES, template_arrays
from smtdiac.text.script import Script

WIDTH, STATE, HIDDEN = 64, 96, 256
TOKENS_PER_STEP = 4096
_BATCHES_PER_STEP = 2  # a batch has one sentence length, and so mostly one domain
_STEPS_PER_CHECKPOINT = 500
_log = logging.getLogger(__name__)


class ContextNetwork(nn.Module):
    def __init__(self, rows: int, labels: int) -> None:
        super().__init__()
        self.embeddings = SummedEmbeddings(rows, WIDTH, rate=0.1)
        self.domains = nn.Parameter(torch.zeros(len(Domain), WIDTH))
        self.given = nn.Parameter(torch.zeros(SLOTS, labels - 1, WIDTH))
        self.lstm = nn.LSTM(WIDTH, STATE, num_layers=2, bidirectional=True)
        self.hidden = nn.Linear(2 * STATE + WIDTH, HIDDEN)
        self.output = nn.Linear(HIDDEN, SLOTS * labels)

    def forward(self, batch: Batch) -> Tensor:
        """Logits by [token, sentence, slot, label]."""
        words = (
            self.embeddings(batch.rows.transpose(1, 0, 2))
            + self.domains[torch.from_numpy(batch.domains).long()]
        )
        if batch.given is not None:
            marks = nn.functional.one_hot(
                torch.from_numpy(batch.given).transpose(0, 1).long(), self.given.shape[1] + 1
            )
            words = words + marks[..., 1:].flatten(2).float() @ self.given.flatten(0, 1)
        context, _ = self.lstm(words)
        logits: Tensor = self.output(torch.relu(self.hidden(torch.cat((context, words), -1))))
        return logits.reshape(*words.shape[:2], SLOTS, -1)

    def loss(self, batch: Batch) -> Tensor:
        targets = torch.from_numpy(batch.targets).transpose(0, 1).flatten().long()
        used = (targets != NO_TARGET).nonzero()[:, 0]
        logits = self(batch).flatten(0, 2).index_select(0, used)
        # Labels along the first axis make the softmax vectorize over letters.
        return nn.functional.cross_entropy(logits.T[None], targets[used][None], reduction="sum")


@without_denormals()
def train_context_network(
    examples: Examples, tokens: int, seed: int, checkpoint: Path | None
) -> ContextNetwork:
    torch.manual_seed(seed)
    network = ContextNetwork(examples.row_count, len(examples.corpus.script.labels))
    dense = DenseOptimizer(network.named_parameters(), rate=0.004, decay=0.02)
    data = zlib.crc32(examples.corpus.tokens.tobytes(), zlib.crc32(examples.keys.tobytes()))
    saved = Checkpoint(checkpoint, f"{seed}:{data}", network.embeddings, dense)
    done, steps = saved.restore(), max(1, tokens // TOKENS_PER_STEP)

    batches = examples.batches(seed, TOKENS_PER_STEP // _BATCHES_PER_STEP)
    batches = itertools.islice(batches, done * _BATCHES_PER_STEP, None)
    total = 0.0
    for step in progress(range(done, steps), "context network", "step"):
        loss = torch.stack([network.loss(next(batches)) for _ in range(_BATCHES_PER_STEP)]).sum()
        torch.autograd.backward(loss)
        scale = learning_rate_scale(step, steps)
        network.embeddings.step(scale)
        dense.step(scale)
        total += loss.item()
        if (step + 1) % _STEPS_PER_CHECKPOINT == 0 or step + 1 == steps:
            saved.save(step + 1)
            mean = total / (step + 1 - done) / TOKENS_PER_STEP
            _log.info("context network: step %d of %d, loss %.3f a token", step + 1, steps, mean)
            total, done = 0.0, step + 1
    return network


def network_arrays(
    network: ContextNetwork, keys: Array, script: Script, model_labelled_share: float
) -> Arrays:
    """The network as the core reads it. Its modern domain lies between people's marks and the model's."""
    weights = {name: value.detach().numpy() for name, value in network.named_parameters()}
    classical, modern, model_labelled = weights["domains"]
    arrays = {
        **template_arrays(WORD_TEMPLATES, script),
        **embedding_arrays(network.embeddings.table.numpy(), keys),
        "first_slots": number(FIRST_SLOTS),
        "last_slots": number(LAST_SLOTS),
        "state": number(STATE),
        "domains": np.stack((classical, modern + model_labelled_share * (model_labelled - modern))),
        "given": weights["given"],
        **layer_arrays(
            "hidden_from_context", weights["hidden.weight"][:, : 2 * STATE], weights["hidden.bias"]
        ),
        **layer_arrays("hidden_from_word", weights["hidden.weight"][:, 2 * STATE :]),
        **layer_arrays("output", weights["output.weight"], weights["output.bias"]),
    }
    for index, name in enumerate(("l0", "l0_reverse", "l1", "l1_reverse")):
        bias = weights[f"lstm.bias_ih_{name}"] + weights[f"lstm.bias_hh_{name}"]
        arrays |= layer_arrays(f"from_input{index}", weights[f"lstm.weight_ih_{name}"], bias)
        arrays |= layer_arrays(f"from_state{index}", weights[f"lstm.weight_hh_{name}"])
    return arrays
