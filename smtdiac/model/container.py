"""The model file: a description in JSON and named arrays, checksummed and read by memory mapping.

docs/model-format.md gives the layout. Nothing in a file is ever run.
"""

import json
import mmap
import os
import struct
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xxhash

from smtdiac._arrays import Arrays
from smtdiac.errors import ModelError

FORMAT_VERSION = 1
_MAGIC = b"\x89SMTDIAC"
_PREAMBLE = struct.Struct("<8sIIQ16s")  # magic, version, size of the JSON, size of the file, checksum
_ALIGNMENT = 64
_TYPES = frozenset(("u1", "u2", "u4", "u8", "i1", "f4"))


class Contents(NamedTuple):
    description: dict[str, Any]
    parts: dict[str, Arrays]
    checksum: str


def write_container(path: str | Path, description: dict[str, Any], parts: dict[str, Arrays]) -> str:
    """Returns the checksum."""
    from smtdiac.text.output import atomic_output  # reading a model should not wait for this

    blocks: list[bytes | memoryview] = []
    index: dict[str, dict[str, list[Any]]] = {part: {} for part in parts}
    offset = 0
    for part, arrays in parts.items():
        for name, array in arrays.items():
            index[part][name] = [array.dtype.str[1:], offset, array.size]
            blocks += [
                np.ascontiguousarray(array).ravel().view(np.uint8).data,
                bytes(-array.nbytes % _ALIGNMENT),
            ]
            offset += array.nbytes + len(blocks[-1])
    header = json.dumps({"description": description, "arrays": index}).encode()
    header += b" " * (-(_PREAMBLE.size + len(header)) % _ALIGNMENT)
    checksum = xxhash.xxh3_128(header)
    for block in blocks:
        checksum.update(block)
    size = _PREAMBLE.size + len(header) + offset
    with atomic_output(path, compress=False) as file:
        file.writelines(
            [_PREAMBLE.pack(_MAGIC, FORMAT_VERSION, len(header), size, checksum.digest()), header, *blocks]
        )
    return checksum.hexdigest()


def read_container(path: str | Path) -> Contents:
    data, header_size, checksum = _mapped(Path(path))
    start = _PREAMBLE.size + header_size
    try:
        header = json.loads(data[_PREAMBLE.size : start])
        parts = {
            part: {name: _array(data, start, *place) for name, place in arrays.items()}
            for part, arrays in header["arrays"].items()
        }
        return Contents(dict(header["description"]), parts, checksum)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError) as error:
        raise ModelError(
            f"{path}: the model is damaged: its table of contents is unusable ({error})"
        ) from error


def _array(data: mmap.mmap, start: int, kind: str, offset: int, size: int) -> Any:
    if kind not in _TYPES or offset < 0 or size < 0:
        raise ValueError(f"an array of {size} {kind} at {offset}")
    return np.frombuffer(data, kind, size, start + offset)


def _mapped(path: Path) -> tuple[mmap.mmap, int, str]:
    if sys.byteorder != "little":
        raise ModelError("models can only be read on little-endian processors")
    if not path.is_file():
        raise ModelError(
            f"{path}: " + ("a model must be a regular file" if path.exists() else "no such model file")
        )
    try:
        with path.open("rb") as file:
            preamble, actual_size = file.read(_PREAMBLE.size), os.fstat(file.fileno()).st_size
            if not preamble or not preamble.startswith(_MAGIC[: len(preamble)]):
                raise ModelError(
                    f"{path}: not an smtdiac model. `smtdiac train` makes one; it must not be compressed"
                )
            if len(preamble) < _PREAMBLE.size:
                raise ModelError(f"{path}: the model is truncated: it has only {actual_size} bytes")
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise ModelError(f"{path}: cannot read the model: {error.strerror}") from error

    _, version, header_size, size, checksum = _PREAMBLE.unpack(preamble)
    if version > FORMAT_VERSION:
        raise ModelError(
            f"{path}: the model has format {version}, newer than this program's {FORMAT_VERSION}: upgrade"
        )
    if actual_size < size:
        raise ModelError(
            f"{path}: the model is truncated: it has {actual_size:,} of {size:,} bytes. Copy it again"
        )
    if (
        version < 1
        or actual_size > size
        or xxhash.xxh3_128_digest(memoryview(data)[_PREAMBLE.size :]) != checksum
    ):
        raise ModelError(
            f"{path}: the model is damaged: its checksum does not match. Copy it again, or retrain it"
        )
    return data, header_size, checksum.hex()
