"""Running the user's rule-based diacritizer: without a shell, and for a limited time."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from smtdiac.errors import InputError
from smtdiac.text.files import read_lines

INPUT = "{input}"
_POLL_SECONDS = 0.2
_MOST_GROWTH, _SPARE_BYTES = 20, 1 << 20


class Program:
    """It reads the text from standard input, or from the file that stands for {input} among its arguments."""

    def __init__(self, command: str, timeout: float) -> None:
        try:
            self._arguments = shlex.split(command)
        except ValueError as error:
            raise InputError(f"--run: {error}") from None
        if not self._arguments or shutil.which(self._arguments[0]) is None:
            raise InputError(f"--run: there is no program {(self._arguments or [''])[0]!r} to run")
        self.name, self._timeout = self._arguments[0], timeout

    def __call__(self, lines: list[str]) -> list[str]:
        """Its output. Any failure is an InputError."""
        with tempfile.TemporaryDirectory(prefix="smtdiac-") as folder:
            source, output = Path(folder, "input.txt"), Path(folder, "output.txt")
            source.write_bytes("".join(f"{line}\n" for line in lines).encode(errors="replace"))
            try:
                self._run(source, output)
            except OSError as error:
                raise InputError(f"{self.name} cannot be run: {error.strerror}") from error
            try:
                return list(read_lines(output))
            except InputError as error:
                raise InputError(str(error).replace(str(output), f"the output of {self.name}")) from None

    def _run(self, source: Path, output: Path) -> None:
        arguments = [argument.replace(INPUT, str(source)) for argument in self._arguments]
        # Files, unlike pipes, cannot leave two processes waiting for each other.
        with source.open("rb") as given, output.open("wb") as written:
            process = subprocess.Popen(arguments, stdin=given, stdout=written, start_new_session=True)
        deadline = time.monotonic() + self._timeout
        try:
            while process.returncode is None:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                if output.stat().st_size > _MOST_GROWTH * source.stat().st_size + _SPARE_BYTES:
                    raise InputError(f"{self.name} wrote far more than it was given")
                if process.returncode is None and time.monotonic() > deadline:
                    raise InputError(f"{self.name} did not finish in {self._timeout:g} s (see --timeout)")
        finally:
            if process.returncode is None:
                _stop(process)
        if process.returncode < 0:
            raise InputError(f"{self.name} was stopped by signal {-process.returncode}")
        if process.returncode:
            raise InputError(f"{self.name} failed with exit status {process.returncode}")


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Also ends the processes that it started."""
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
