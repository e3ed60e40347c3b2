"""Listening on a port."""

import contextlib
import errno
import os
import socket

import uvicorn

from smtdiac import Diacritizer, InputError
from smtdiac.web.app import create_app
from smtdiac.web.guard import is_loopback


class Server:
    """It holds its port from the start, so that a client may connect as soon as `url` is known."""

    def __init__(self, diacritizer: Diacritizer, host: str, port: int, max_bytes: int) -> None:
        self._socket = _listen(host, port)
        address, port = self._socket.getsockname()[:2]
        self.is_local = is_loopback(address)
        shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
        self.url = f"http://[{shown}]:{port}/" if ":" in shown else f"http://{shown}:{port}/"
        config = uvicorn.Config(
            create_app(diacritizer, max_bytes, host if self.is_local else None),
            log_level="warning",
            lifespan="off",
            ws="none",
            server_header=False,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        """Until Ctrl+C, SIGTERM or `stop`. Requests under way are finished first."""
        with self._socket, contextlib.suppress(KeyboardInterrupt):
            self._uvicorn.run([self._socket])

    def stop(self) -> None:
        self._uvicorn.should_exit = True


def _listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError) as error:
        raise InputError(f"--host {host!r} is not an address or a known name") from error
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    try:
        listener = socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is in use, perhaps by another smtdiac serve. Choose another with --port"
            ) from error
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from error
    # Connections inherit this. Without it an answer's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
