"""Sharing the cores among requests, so that long ones do not hold up short ones."""

import os
import re
from collections.abc import Awaitable, Callable
from typing import TypeVar

import anyio
import anyio.to_thread
from starlette.requests import ClientDisconnect

Result = TypeVar("Result")

SHORT_BYTES = 32_000
_PIECE = re.compile(r".{1,16000}[^\n]*\n?", re.DOTALL)  # whole lines, which are marked each on its own
_MOST_LONG_REQUESTS = 16  # under way at once, which bounds the memory of unfinished answers


class Lanes:
    """Short requests have threads of their own. Long ones take turns on the others, a piece at a time."""

    def __init__(self) -> None:
        threads = os.cpu_count() or 1
        self._short, self._long = anyio.CapacityLimiter(threads), anyio.CapacityLimiter(threads)
        self._under_way = anyio.Semaphore(_MOST_LONG_REQUESTS)

    async def run(self, size: int, work: Callable[[], Result]) -> Result:
        """`size` is that of the request's body."""
        return await anyio.to_thread.run_sync(
            work, limiter=self._short if size <= SHORT_BYTES else self._long
        )

    async def run_in_pieces(
        self, size: int, text: str, work: Callable[[str, int], Result], is_gone: Callable[[], Awaitable[bool]]
    ) -> list[Result]:
        """The results of `work(piece, offset)`. It stops when the client has gone."""
        if size <= SHORT_BYTES or not text:
            return [await self.run(size, lambda: work(text, 0))]
        results = []
        async with self._under_way:
            for piece in _PIECE.finditer(text):
                if await is_gone():
                    raise ClientDisconnect
                results.append(
                    await anyio.to_thread.run_sync(work, piece[0], piece.start(), limiter=self._long)
                )
        return results
