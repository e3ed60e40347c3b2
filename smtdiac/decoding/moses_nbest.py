"""N-best lists in the Moses format: `id ||| hypothesis ||| Name0= v Name1= v v ||| total`."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from smtdiac.errors import InputError
from smtdiac.text.files import display_name, read_lines
from smtdiac.text.moses import escape_field, unescape

# Each feature has one value or several.
Features = Mapping[str, float | Sequence[float]]
UNNAMED = "Unnamed"  # the feature that holds values with no label before them
_LONGEST_ID = 18


class Entry(NamedTuple):
    """One hypothesis. Its text is plain, not escaped."""

    text: str
    features: Features
    total: float
    extra: tuple[str, ...] = ()  # any fields after the total, such as alignments


class NBestList(NamedTuple):
    id: int
    line: int  # where it starts in its file
    entries: list[Entry]


def read_nbest(path: str | Path, encoding: str | None = None) -> Iterator[NBestList]:
    """The lists of a file, one at a time."""
    current: NBestList | None = None
    sizes: dict[str, int] = {}
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            identifier, entry = parse_entry(line)
            _check_sizes(entry.features, sizes)
            if current and identifier < current.id:
                raise InputError(f"id {identifier} comes after id {current.id}: the lists must be in order")
        except InputError as error:
            raise InputError(f"{display_name(path)}, line {number}: {error}") from None
        if current is None or identifier != current.id:
            if current:
                yield current
            current = NBestList(identifier, number, [])
        current.entries.append(entry)
    if current:
        yield current


def parse_entry(line: str) -> tuple[int, Entry]:
    fields = [field.strip(" \t") for field in line.split("|||")]
    if len(fields) < 4:
        raise InputError(
            f"expected 'id ||| hypothesis ||| features ||| total', but found {len(fields)} of the 4 fields"
        )
    identifier, text, features, total, *extra = fields
    if not identifier.isdecimal() or len(identifier) > _LONGEST_ID:
        raise InputError(f"the id must be a whole number from 0, not {identifier[:40]!r}")
    return int(identifier), Entry(unescape(text), parse_features(features), _number(total), tuple(extra))


def parse_features(field: str) -> dict[str, list[float]]:
    """Values by name, from `LM0= -3 TM0= -1 -2`, the older `lm: -3 tm: -1 -2`, or `name=-3`."""
    features: dict[str, list[float]] = {}
    values: list[float] | None = None
    for token in field.split():
        if token[-1] in "=:" and len(token) > 1:
            values = features.setdefault(token[:-1], [])  # old lists repeat a label for each model
        elif "=" in token[1:]:
            name, _, value = token.rpartition("=")
            values = features.setdefault(name, [])
            values.append(_number(value))
        else:
            if values is None:
                values = features[UNNAMED] = []
            values.append(_number(token))
    for name, found in features.items():
        if not found:
            raise InputError(f"the feature {name[:40]!r} has no value")
    return features


def format_entry(identifier: int, entry: Entry) -> str:
    """One line of a list, without its line end."""
    fields = str(identifier), escape_field(entry.text), format_features(entry.features), _digits(entry.total)
    return " ||| ".join((*fields, *entry.extra))


def format_features(features: Features) -> str:
    return " ".join(f"{name}= {' '.join(map(_digits, as_values(value)))}" for name, value in features.items())


def as_values(value: float | Sequence[float]) -> Sequence[float]:
    """A feature's values, whether it was given one number or several."""
    if isinstance(value, (list, tuple)):
        return value
    return [float(number) for number in value] if isinstance(value, Iterable) else [float(value)]


def _check_sizes(features: Features, sizes: dict[str, int]) -> None:
    for name, value in features.items():
        size = len(as_values(value))
        if sizes.setdefault(name, size) != size:
            raise InputError(
                f"the feature {name!r} has {size} values here, but {sizes[name]} on earlier lines"
            )


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"expected a finite number, but found {text[:40]!r}")
    return value


def _digits(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")
