"""A marking that carries its files, for workers that cannot see this machine's disk."""

import tempfile
import threading
from pathlib import Path
from typing import Any

from smtdiac.batch.marking import Marking

_LOCK = threading.Lock()


class PackedMarking:
    def __init__(self, marking: Marking) -> None:
        self._marking = marking
        paths = {"model": marking.model, "lexicon": marking.options.get("lexicon")}
        self._files = {
            role: (Path(path).name, Path(path).read_bytes()) for role, path in paths.items() if path
        }
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        # Workers pass it on to each other, and the unpacked files stay behind.
        return object.__new__, (PackedMarking,), {**vars(self), "_folder": None}

    def __call__(self, texts: list[str]) -> list[str]:
        with _LOCK:
            if self._folder is None:
                self._folder = self._unpack()
        paths = {role: f"{self._folder.name}/{role}-{name}" for role, (name, _) in self._files.items()}
        model = paths.pop("model", None)
        return Marking(model, self._marking.options | paths, self._marking.fingerprint)(texts)

    def _unpack(self) -> tempfile.TemporaryDirectory[str]:
        folder = tempfile.TemporaryDirectory(prefix="smtdiac-", ignore_cleanup_errors=True)
        for role, (name, content) in self._files.items():
            Path(folder.name, f"{role}-{name}").write_bytes(content)
        return folder
