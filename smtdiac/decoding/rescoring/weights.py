"""Weights files: one feature a line, as in the [weight] section of a moses.ini, which is also read."""

import re
from pathlib import Path

from smtdiac.decoding.moses_nbest import UNNAMED, format_features, parse_features
from smtdiac.errors import InputError
from smtdiac.text.files import atomic_output, display_name, read_lines

Weights = dict[str, list[float]]
_VERSION = 1
_HEADER = "# smtdiac rescoring weights, version "


def weights_lines(weights: Weights) -> list[str]:
    lines = [f"{_HEADER}{_VERSION}", *(format_features({name: values}) for name, values in weights.items())]
    return [f"{line}\n" for line in lines]


def write_weights(path: str | Path, weights: Weights) -> None:
    with atomic_output(path) as file:
        file.write("".join(weights_lines(weights)).encode())


def read_weights(path: str | Path) -> Weights:
    weights: Weights = {}
    wanted = True
    for number, line in enumerate(map(str.strip, read_lines(path)), 1):
        if re.fullmatch(r"\[[\w-]+\]", line):
            wanted = line == "[weight]"
        elif wanted:
            try:
                _add_line(line, weights)
            except InputError as error:
                raise InputError(f"{display_name(path)}, line {number}: {error}") from None
    if not weights:
        raise InputError(f"{display_name(path)}: there are no weights in it, such as 'KenLM0= 0.5 0'")
    return weights


def _add_line(line: str, weights: Weights) -> None:
    if line.startswith(_HEADER) and (version := line.removeprefix(_HEADER)) != str(_VERSION):
        raise InputError(f"these weights are of version {version}, and this smtdiac reads version {_VERSION}")
    if not line or line.startswith("#"):
        return
    found = parse_features(line)
    if UNNAMED in found and not line.startswith(UNNAMED):
        raise InputError("expected a feature's name before its weights, as in 'KenLM0= 0.5 0'")
    for name, values in found.items():
        if name in weights:
            raise InputError(f"the feature '{name}' already has weights")
        weights[name] = values
