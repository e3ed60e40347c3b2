"""What every request passes first: who may ask, how much, and the headers of every answer."""

import ipaddress
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_ANSWER_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-cache",  # so that an upgrade never mixes old scripts with new
}


def refusal(error: HTTPException) -> JSONResponse:
    # A message may quote the request, lone surrogates included.
    message = error.detail.encode(errors="backslashreplace").decode()
    return JSONResponse({"error": message}, error.status_code, error.headers)


class Guard:
    """`local_name` is the name under which the server is bound to loopback, or None if it is public."""

    def __init__(self, app: ASGIApp, max_bytes: int, local_name: str | None) -> None:
        self._app, self._max_bytes, self._local_name = app, max_bytes, local_name

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received = 0

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            self._check_size(received)  # a chunked body declares no length
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ANSWER_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        try:
            self._check_host(headers.get("host", "localhost"))
            if scope["method"] == "POST" and _is_from_another_site(headers):
                raise HTTPException(403, "pages of other sites may not use this server")
            self._check_size(int(headers.get("content-length", 0)))
        except HTTPException as error:
            await refusal(error)(scope, receive, with_headers)
        else:
            await self._app(scope, counting, with_headers)

    def _check_size(self, size: int) -> None:
        if size > self._max_bytes:
            raise HTTPException(
                413,
                f"the body is over the limit of {self._max_bytes:,} bytes. "
                "Send the text in parts, or start the server with a larger --max-bytes",
            )

    def _check_host(self, host: str) -> None:
        """A site can point its own name at 127.0.0.1 (DNS rebinding), but that name then stands in Host."""
        name = re.sub(r":\d*$", "", host).strip("[]").lower()
        if self._local_name and name not in ("localhost", self._local_name.lower()) and not is_loopback(name):
            raise HTTPException(403, f"this server answers to localhost only, not to the Host {host[:80]!r}")


def is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return False


def _is_from_another_site(headers: Headers) -> bool:
    """Browsers say where a request comes from. Other clients send neither header."""
    if site := headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    return "origin" in headers and headers["origin"].partition("://")[2] != headers.get("host")
