"""Mirrors a folder: each file is marked unless an earlier run did just that."""

import contextlib
import errno
import hashlib
import json
import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

from smtdiac.batch import state as stored
from smtdiac.batch.listing import list_folder
from smtdiac.batch.marking import file_digest
from smtdiac.batch.workers import WorkerLostError, Workers, write_pieces
from smtdiac.errors import InputError, SmtdiacError
from smtdiac.formats.choice import Format, FormatOptions
from smtdiac.text.files import atomic_output, display_name, read_chunks
from smtdiac.text.output import PARTIAL_SUFFIX

# Each open file has a thread that reads it and one that writes it, and they hold the compressors' memory.
_MOST_OPEN_FILES = 16
_DISK_FULL = (errno.ENOSPC, errno.EDQUOT)


@dataclass
class Summary:
    marked: int = 0
    marked_bytes: int = 0
    up_to_date: int = 0
    failed: int = 0
    hidden: int = 0


class FolderRun:
    """`signature` holds all that the marks depend on, apart from each file and its format."""

    def __init__(
        self, in_dir: Path, out_dir: Path, options: FormatOptions, signature: Mapping[str, object]
    ) -> None:
        if not in_dir.is_dir():
            cause = (
                "not a folder. For one file, use smtdiac diacritize" if in_dir.exists() else "no such folder"
            )
            raise InputError(f"{display_name(in_dir)}: {cause}")
        if out_dir.exists() and not out_dir.is_dir():
            raise InputError(f"{display_name(out_dir)}: the output must be a folder, and this is a file")
        if out_dir.exists() and out_dir.samefile(in_dir):
            raise InputError(f"{display_name(out_dir)}: the output folder must not be the input folder")
        self._in_dir, self._out_dir, self._signature = in_dir, out_dir, signature
        self._listing = list_folder(in_dir, out_dir)
        if not self._listing.sizes and not self._listing.problems:
            raise InputError(f"{display_name(in_dir)}: the folder has no files to mark")
        names = sorted(self._listing.sizes)
        self.formats = dict(zip(names, options.formats(names), strict=True))
        self.total_bytes = sum(self._listing.sizes.values())
        self._stopped = threading.Event()
        self._running: dict[Future[bool], str] = {}

    def run(
        self, workers: Workers, on_read: Callable[[int], None], on_failure: Callable[[str], None]
    ) -> Summary:
        """Closes `workers` when it ends."""
        summary = Summary(failed=len(self._listing.problems), hidden=self._listing.hidden)
        for problem in self._listing.problems:
            on_failure(problem)
        with (
            contextlib.closing(workers),
            stored.locked_state(self._out_dir) as state,
            ThreadPoolExecutor(_MOST_OPEN_FILES) as threads,
        ):
            try:
                self._prepare_folders()
                for name in self.formats:
                    # Twice as many as can be marked, so that small files keep the workers busy.
                    count = workers.count()
                    while len(self._running) >= (min(2 * count, _MOST_OPEN_FILES) if count > 1 else 1):
                        self._collect(summary, on_failure)
                    self._running[threads.submit(self._mirror, name, state, workers, on_read)] = name
                while self._running:
                    self._collect(summary, on_failure)
            finally:
                # Before the threads are joined, which may be waiting for the workers.
                self._stopped.set()
                workers.close()
        return summary

    def _prepare_folders(self) -> None:
        for name in self._listing.folders:
            with contextlib.suppress(OSError):  # each file in it will report the cause
                if not self._listing.covers(self._out_dir / name):
                    (self._out_dir / name).mkdir(exist_ok=True)
        for name in [*self._listing.folders, stored.FOLDER]:
            for leftover in (self._out_dir / name).glob(f".*{PARTIAL_SUFFIX}"):
                leftover.unlink(missing_ok=True)

    def _collect(self, summary: Summary, on_failure: Callable[[str], None]) -> None:
        for future in wait(self._running, return_when=FIRST_COMPLETED).done:
            name = self._running.pop(future)
            try:
                was_marked = future.result()
            except (InputError, WorkerLostError, OSError) as error:
                if isinstance(error, OSError) and error.errno in _DISK_FULL:
                    raise SmtdiacError(
                        f"{display_name(self._out_dir / name)}: {error.strerror}. "
                        "Make room, and the same command resumes the run"
                    ) from error
                summary.failed += 1
                on_failure(self._explain(name, error))
            else:
                summary.marked += was_marked
                summary.marked_bytes += was_marked * self._listing.sizes[name]
                summary.up_to_date += not was_marked

    def _explain(self, name: str, error: Exception) -> str:
        source, message = display_name(self._in_dir / name), str(error)
        if isinstance(error, OSError):
            message = f"{display_name(error.filename or source)}: {error.strerror}"
        elif not message.startswith(source):
            message = f"{source}: {message}"
        is_stale = os.path.isfile(self._out_dir / name)  # noqa: PTH113 (Path's may raise)
        return f"{message} (its older output is left as it was)" if is_stale else message

    def _mirror(
        self, name: str, state: stored.State, workers: Workers, on_read: Callable[[int], None]
    ) -> bool:
        """Marks one file, or returns false if its output is up to date."""
        source, target = self._in_dir / name, self._out_dir / name
        if self._listing.covers(target):
            raise InputError(f"its output {display_name(target)} would land among the inputs")
        settings = hashlib.sha256(
            json.dumps([self._signature, self.formats[name]], sort_keys=True).encode()
        ).hexdigest()
        earlier = state.finished.get(name)
        if (
            earlier
            and earlier.settings == settings
            and target.is_file()
            and (earlier.source, earlier.output) == (file_digest(source), file_digest(target))
        ):
            on_read(self._listing.sizes[name])
            return False
        source_digest = self._mark(source, target, self.formats[name], workers, on_read)
        state.record(name, stored.Finished(settings, source_digest, file_digest(target)))
        return True

    def _mark(
        self, source: Path, target: Path, format_: Format, workers: Workers, on_read: Callable[[int], None]
    ) -> str:
        """Returns the checksum of the very bytes that were marked, in case the file changes meanwhile."""
        digest = hashlib.sha256()

        def see(block: bytes) -> None:
            if self._stopped.is_set():
                raise WorkerLostError("the run was stopped")
            digest.update(block)
            on_read(len(block))

        def ahead() -> int:
            return 2 + 2 * workers.count() // max(1, len(self._running))

        if target.exists() and not target.is_file():
            raise InputError(f"its output {display_name(target)} exists and is not a regular file")
        with atomic_output(target.absolute() if target.name == "-" else target) as output:
            chunks = read_chunks(source.absolute() if source.name == "-" else source, format_.encoding, see)
            write_pieces(format_.pieces(chunks, display_name(source)), workers, output.write, ahead)
        return digest.hexdigest()
