"""A back-off model as the core reads it (lattices/src/ngram_model.hpp), and back."""

import itertools

import numpy as np

from smtdiac._arrays import Array, Arrays, starts_of
from smtdiac._key_table import KEY_BITS, build_key_table, by_slot, read_key_table
from smtdiac.errors import InputError
from smtdiac.lm.backoff import NEVER, BackoffModel, Order
from smtdiac.lm.counts import BEGIN

BYTES_PER_WORD, BYTES_PER_NGRAM = 6, 17  # about
_COST_STEPS = 4096  # to a power of ten


def _costs(log_probabilities: Array) -> Array:
    costs: Array = np.clip(np.rint(-log_probabilities * _COST_STEPS), 0, 0xFFFF).astype(np.uint16)
    return costs


def compile_model(model: BackoffModel) -> Arrays:
    words = len(model[0].word)
    backoffs, shorter = [np.zeros(1, np.float32)], [np.zeros(1, np.int64)]
    arc_keys, arc_states = np.zeros(0, np.int64), np.zeros(0, np.int64)
    states = np.zeros(1, np.int64)  # for each n-gram of the order below, the state after it
    for size, order in enumerate(model, 1):
        sources = states[order.context]
        if size == 1:
            states = np.zeros(words, np.int64)
        else:
            states = _follow(np.concatenate(shorter), sources, order.word, words, arc_keys, arc_states)
        is_state = np.zeros(len(order.word), bool)
        if size < len(model):
            is_state[model[size].context] = True
            is_state |= order.log_backoff != 0
        first = sum(map(len, shorter))
        shorter.append(states[is_state])
        backoffs.append(order.log_backoff[is_state])
        states[is_state] = first + np.arange(len(shorter[-1]))
        arc_keys = np.concatenate((arc_keys, sources * words + order.word))
        arc_states = np.concatenate((arc_states, states))
    if arc_keys[-1] >> (KEY_BITS - 1):
        raise InputError("a language model is too large to store: give --size to prune it")

    costs = _costs(np.concatenate([order.log_probability for order in model]))
    table, slots = build_key_table(arc_keys[words:], costs[words:])
    return {
        "unigram_costs": costs[:words].copy(),
        "unigram_states": arc_states[:words].astype(np.uint32),
        "arcs": table,
        "arc_states": by_slot(table, slots, arc_states[words:].astype(np.uint32)),
        "backoffs": np.concatenate(backoffs).astype(np.float32),
        "shorter": np.concatenate(shorter).astype(np.uint32),
        "state_starts": starts_of(np.array([len(each) for each in shorter])).astype(np.uint32),
    }


def _follow(
    shorter: Array, states: Array, words: Array, vocabulary: int, keys: Array, targets: Array
) -> Array:
    """Where each word leads from the longest proper suffix of its state that has an arc for it."""
    reached = np.empty(len(words), np.int64)
    pending = np.arange(len(words))
    while len(pending):
        states = shorter[states]
        wanted = states * vocabulary + words[pending]
        places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        found = keys[places] == wanted
        reached[pending[found]] = targets[places[found]]
        pending, states = pending[~found], states[~found]
    return reached


def read_model(arrays: Arrays) -> BackoffModel:
    """The model with the very scores that the core gives."""
    words = len(arrays["unigram_costs"])
    keys, costs, slots = read_key_table(arrays["arcs"])
    order = np.argsort(keys)
    sources, arc_words = np.divmod(np.concatenate((np.arange(words), keys[order])), words)
    costs = np.concatenate((arrays["unigram_costs"], costs[order]))
    targets = np.concatenate((arrays["unigram_states"], arrays["arc_states"][slots[order]]))

    model = []
    state_starts = arrays["state_starts"].astype(np.int64)
    rows_of_states = np.zeros(1, np.int64)
    for first, end in itertools.pairwise(state_starts[:-1]):
        arcs = slice(*np.searchsorted(sources, (first, end)))
        is_state = targets[arcs] >= end
        log_backoff = np.where(is_state, arrays["backoffs"][targets[arcs]], 0)
        log_probability = costs[arcs] / -np.float32(_COST_STEPS)
        model.append(
            Order(rows_of_states[sources[arcs] - first], arc_words[arcs], log_probability, log_backoff)
        )
        rows_of_states = np.flatnonzero(is_state)
    model[0].log_probability[BEGIN] = NEVER
    return model
