"""Tuning a model's weights against the word error rate, and calibrating its confidence."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from smtdiac._arrays import Array, number_distinct, row_of_each, run_starts
from smtdiac._progress import progress
from smtdiac.decoding.confidence import find_doubts, fit_calibration
from smtdiac.decoding.engine import CLASSICAL, MODERN, Engine
from smtdiac.decoding.mert import optimize
from smtdiac.decoding.profile import Profile
from smtdiac.errors import InputError
from smtdiac.model.dev_set import DevSet
from smtdiac.model.model import Model
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.script import Script

_LIST_SIZE, _ROUNDS = 30, 4
_MOST_WORDS = 120_000  # for the full system. The others have fewer weights and a slower search: a quarter
# These guard against what clean text hardly shows, so it cannot tell their worth.
_FIXED = ("Unmarked", "Respelled", "Faults")
_SHARPNESS = (0.7, 1.0, 1.4, 2.0)
_log = logging.getLogger(__name__)


def read_dev_set(path: str, system: str, script: Script, encoding: str | None = None) -> DevSet:
    room = _MOST_WORDS // (1 if system == "full" else 4)
    lines = []
    for line in read_lines(path, encoding):
        lines.append(line)
        room -= line.count(" ") + 1
        if room <= 0:
            break
    dev = DevSet(lines, script)
    if not (dev.reference % len(script.labels)).any():
        raise InputError(f"{display_name(path)}: there are no marked words in it to tune on")
    return dev


def tune(model: Model, devs: Mapping[int, DevSet], seed: int = 0) -> Model:
    """`devs` are by domain. A model with one set of weights has only the first."""
    profiles, results = {}, {}
    for name, profile in model.profiles.items():
        for domain, dev in devs.items():
            profile, before, after = tune_weights(model, profile, dev, domain, seed)
            label = f"{name}, {('classical', 'modern')[domain]}" if len(profile.weights) > 1 else name
            _log.info("tuned (%s): WER %.2f%% from %.2f%% on %d words", label, after, before, dev.words)
            results[label] = {"words": dev.words, "wer": round(after, 2)}
        if len(devs) > 1:
            profile = replace(profile, modern_above=_best_boundary(model, profile, devs))
        profiles[name] = _calibrated(model, profile, devs)
    return replace(model, profiles=profiles, made=model.made | {"tuning": results})


def tune_weights(
    model: Model, profile: Profile, dev: DevSet, domain: int, seed: int = 0
) -> tuple[Profile, float, float]:
    """Decode, pool the lists, optimize, and again. Returns the best, and the WER before and after."""
    tried: list[tuple[int, Profile]] = []
    pool: list[tuple[Array, Array, Array]] = []
    for round_number in progress(range(_ROUNDS + 1), "tuning", "round"):
        engine = model.engine(profile)
        if round_number == _ROUNDS:
            tried.append((_errors(engine, dev, domain), profile))
            break
        lists = engine.lists(dev.segments, _LIST_SIZE, domain, wide=False)
        errors = dev.errors(lists)
        tried.append((int(errors[lists.starts[:-1]].sum()), profile))
        pool.append((row_of_each(lists.starts), lists.values, errors))
        weights = _optimized(engine, np.array(engine.flat(profile.weights[domain])), pool, seed)
        by_domain = [
            engine.named(weights) if index == domain else each for index, each in enumerate(profile.weights)
        ]
        profile = replace(profile, weights=by_domain)
    fewest, best = min(tried, key=lambda each: each[0])
    return best, 100 * tried[0][0] / dev.words, 100 * fewest / dev.words


def _errors(engine: Engine, dev: DevSet, domain: int) -> int:
    return int(dev.wrong_tokens(engine.decode(dev.segments, domain)).sum())


def _optimized(
    engine: Engine, weights: Array, pool: Sequence[tuple[Array, Array, Array]], seed: int
) -> list[float]:
    sentences, values, errors = map(np.concatenate, zip(*pool, strict=True))
    signatures = (values.astype(float) @ np.random.default_rng(0).random(len(weights))).astype(np.float32)
    _, _, rows = number_distinct(sentences.astype(np.int64) << 32 | signatures.view(np.uint32))
    # A language model without weight is not looked up, and so must stay without.
    held = [
        name in _FIXED or (name.endswith("Model") and not any(each))
        for name, each in engine.named(weights.tolist()).items()
    ]
    fixed = np.repeat(held, list(engine.sizes.values()))
    # A hypothesis that a guard holds back says nothing about the other weights.
    guards = values[rows][:, fixed] @ weights[fixed]
    starts = run_starts(sentences[rows])
    rows = rows[guards == np.repeat(np.maximum.reduceat(guards, starts[:-1]), np.diff(starts))]

    free, starts = values[rows][:, ~fixed], run_starts(sentences[rows])
    found = optimize(free, errors[rows], starts, weights[~fixed], seed=seed)
    # The beams are distances in score, so the scores must keep their spread.
    differences = free - np.repeat(free[starts[:-1]], np.diff(starts), axis=0)
    before, after = (float(np.abs(differences @ each).mean()) for each in (weights[~fixed], found))
    tuned = weights.copy()
    tuned[~fixed] = found * (before / after if before and after else 1)
    return [round(value, 5) for value in tuned.tolist()]


def _best_boundary(model: Model, profile: Profile, devs: Mapping[int, DevSet]) -> float:
    """The boundary between the domains that gives the lowest sum of their error rates."""
    engine = model.engine(profile)
    boundaries = (-4.0, -2.0, 0.0, 2.0, 4.0)
    rates = np.zeros(len(boundaries))
    for dev in devs.values():
        wrong = [dev.wrong_tokens(engine.decode(dev.segments, domain)) for domain in (CLASSICAL, MODERN)]
        for index, boundary in enumerate(boundaries):
            guessed = model.engine(replace(profile, modern_above=boundary)).domains(dev.segments)
            rates[index] += (
                np.choose(np.repeat(guessed, np.diff(dev.segments.sentence_starts)), wrong).sum() / dev.words
            )
    # A word or two is no reason to leave even odds.
    return boundaries[int(np.argmin(rates + 1e-4 * np.abs(boundaries)))]


def _calibrated(model: Model, profile: Profile, devs: Mapping[int, DevSet]) -> Profile:
    chosen = {domain: model.engine(profile).decode(dev.segments, domain) for domain, dev in devs.items()}
    options = []
    for sharpness in _SHARPNESS:
        engine = model.engine(replace(profile, sharpness=sharpness))
        calibration = [
            profile.calibration[min(index, len(profile.calibration) - 1)]
            for index in range(len(profile.weights))
        ]
        loss = 0.0
        for domain, dev in devs.items():
            evidence = find_doubts(engine, dev.segments, chosen[domain], domain).evidence
            right = ~dev.wrong_tokens(chosen[domain])
            calibration[domain], domain_loss = fit_calibration(evidence[dev.is_word], right[dev.is_word])
            loss += domain_loss / dev.words
        options.append((loss, replace(engine.profile, calibration=calibration)))
    return min(options, key=lambda each: each[0])[1]
