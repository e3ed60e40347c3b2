"""Loading a model into KenLM, with errors that name the file and the line."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

from smtdiac.errors import InputError
from smtdiac.text.files import display_name, read_lines

_BINARY_MAGIC = b"mmap lm "
_SAMPLE_BYTES = 1 << 20
# KenLM says "Cannot read model 'PATH' (SOURCE threw EXCEPTION because `CONDITION'. CAUSE Byte: OFFSET)".
_SOURCE_PLACE = re.compile(r".* threw [\w:]+(?: because `.*?')?\. *", re.DOTALL)
_OFFSET = re.compile(r"(?: in the \d+-gram at byte \d+)? *Byte: (\d+)")


def load_kenlm(path: str | Path) -> Any:
    """A `kenlm.Model` from a binary file, or from an ARPA file in any encoding and compression we read."""
    name = display_name(path)
    if path != "-" and Path(path).is_file():
        with Path(path).open("rb") as file:
            head = file.read(_SAMPLE_BYTES)
        binary = head.startswith(_BINARY_MAGIC)
        # KenLM would take words in a legacy encoding as they are, and then know none of ours.
        if binary or "\ufffd" not in head.decode(errors="replace")[:-1]:
            try:
                return _load(path)
            except _Refusal as refusal:
                if binary:
                    raise InputError(
                        f"{name}: KenLM cannot load this binary model: {refusal.cause}"
                    ) from None
    # KenLM reads only plain UTF-8, and only such a copy lets us turn its byte offsets into lines.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "model.arpa"
        with copy.open("w", encoding="utf-8", newline="\n") as text:
            text.writelines(line.rstrip(" ") + "\n" for line in read_lines(path))
        try:
            return _load(copy)
        except _Refusal as refusal:
            line = _line_of(refusal, copy)
            raise InputError(
                f"{name}, line {line}: KenLM cannot read this as an ARPA model: {refusal.cause}"
            ) from None


class _Refusal(Exception):
    def __init__(self, message: str) -> None:
        super().__init__(message)
        offset = _OFFSET.search(message)
        self.offset = int(offset[1]) if offset else 0
        cause = _SOURCE_PLACE.sub("", _OFFSET.sub("", message), count=1)
        cause = re.sub(r"^Cannot read model '.*?' \(", "", cause).removesuffix(")")
        self.cause = "".join(filter(str.isprintable, " ".join(cause.split())))[:300]


def _load(path: str | Path) -> Any:
    import kenlm

    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        return kenlm.Model(os.fsencode(path), config)
    except (OSError, MemoryError, ValueError, OverflowError) as error:
        # A message that quotes part of a character fails to decode on its way to Python.
        raw = error.object.decode(errors="replace") if isinstance(error, UnicodeDecodeError) else None
        raise _Refusal(raw or str(error)) from error


def _line_of(refusal: _Refusal, path: Path) -> int:
    # KenLM has stopped just after what it refused, except for a number, which it has yet to step over.
    still_ahead = refusal.cause.startswith("Could not parse")
    number = previous = start = 0
    with path.open("rb") as file:
        for number, line in enumerate(file, 1):
            end = start + (len(line.rstrip()) - 1 if still_ahead else len(line))
            if end >= refusal.offset and (line.strip() or not still_ahead):
                # An n-gram with too few words makes KenLM take the start of the next line for one.
                overran = (
                    refusal.cause.startswith("Word ") and len(line[: refusal.offset - start].split()) == 1
                )
                return previous if overran else number
            start += len(line)
            previous = number if line.strip() else previous
    return max(1, number)
