"""Workers on a Dask cluster. They get text and return text, so they need no shared disk."""

import logging
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

import smtdiac
from smtdiac._extras import require
from smtdiac.batch.workers import WorkerLostError
from smtdiac.errors import InputError, SmtdiacError
from smtdiac.formats.pieces import Marker, Piece, render

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 5


class Cluster:
    def __init__(self, marker: Marker, address: str, say: Callable[[str], None]) -> None:
        self._distributed = require("distributed", "cluster")
        self._address = address
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its tracebacks repeat our messages
        try:
            self._distributed.comm.resolve_address(address)  # a Client that meets a bad one hangs at exit
            self._client = self._distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
        try:
            if not self._client.nthreads():
                say(f"Waiting for a worker to join {address}")
                self._client.wait_for_workers(1)
            self._check_versions()
            with warnings.catch_warnings():
                # As a task's result, unlike scattered data, the model outlives any worker that holds it.
                warnings.filterwarnings("ignore", "Sending large graph")
                self._marker = self._client.submit(_identity, marker, pure=False)
        except BaseException:
            self._client.close()
            raise
        self._count, self._counted_at = 1, float("-inf")

    def _check_versions(self) -> None:
        # A nested function travels as code, so it runs even where smtdiac is missing.
        def installed_version() -> str | None:
            try:
                import smtdiac
            except ImportError:
                return None
            return smtdiac.__version__

        versions = {"the scheduler": self._client.run_on_scheduler(installed_version)}
        for node, version in (versions | self._client.run(installed_version)).items():
            if version != smtdiac.__version__:
                has = f"smtdiac {version}" if version else "no smtdiac"
                raise InputError(f"{node} has {has}: install smtdiac {smtdiac.__version__} on every node")

    def count(self) -> int:
        # Workers may join and leave during a run.
        if time.monotonic() - self._counted_at > _RECOUNT_SECONDS:
            self._counted_at = time.monotonic()
            self._count = max(1, sum(self._connected(self._client.nthreads).values()))
        return self._count

    def submit(self, piece: Piece) -> Callable[[], bytes]:
        future = self._connected(
            lambda: self._client.submit(_render, _Parcel(piece), self._marker, pure=False)
        )
        return lambda: bytes(self._connected(future.result))

    def _connected(self, call: Callable[[], Any]) -> Any:
        """The result of a call to the cluster, with its failures put in our terms."""
        try:
            return call()
        except self._distributed.KilledWorker as error:
            raise WorkerLostError(
                "several workers died on the same piece, perhaps for lack of memory"
            ) from error
        except Exception as error:
            # Dask reports a closed connection in many ways, among them a bare Exception.
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise SmtdiacError(
                f"lost the cluster at {self._address} ({error}). The same command resumes the run"
            ) from error

    def close(self) -> None:
        self._client.close()


class _Parcel:
    """Keeps Dask from searching a piece for tasks and keys: users' text must stay text."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece


def _render(parcel: _Parcel, marker: Marker) -> bytes:
    return render(parcel.piece, marker)


def _identity(marker: Marker) -> Marker:
    return marker
