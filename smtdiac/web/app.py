"""The routes. Those under /page serve the review page alone, and may change with it."""

import json
import mimetypes
from collections.abc import Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from smtdiac import Diacritizer, InputError, Word, __version__
from smtdiac.text.encodings import decoded
from smtdiac.text.files import BOM
from smtdiac.web import openapi, schema
from smtdiac.web.guard import Guard, refusal
from smtdiac.web.lanes import Lanes
from smtdiac.web.review import Review, review

_STATIC = Path(__file__).parent / "static"


def create_app(diacritizer: Diacritizer, max_bytes: int, local_name: str | None) -> ASGIApp:
    # Windows' registry may call scripts plain text, which browsers refuse to run as modules.
    mimetypes.add_type("text/javascript", ".js")
    routes = _Routes(diacritizer, max_bytes)
    app = Starlette(
        routes=[
            Route("/v1/diacritize", routes.diacritize, methods=["POST"]),
            Route("/v1/analyze", routes.analyze, methods=["POST"]),
            Route("/health", routes.health),
            Route("/openapi.json", routes.openapi),
            Route("/", routes.page),
            Route("/page/review", routes.review, methods=["POST"]),
            Route("/page/read", routes.read, methods=["POST"]),
            Mount("/static", StaticFiles(directory=_STATIC)),
        ],
        exception_handlers=dict.fromkeys((HTTPException, InputError, ClientDisconnect), _refuse),
    )
    return Guard(app, max_bytes, local_name)


class _Routes:
    def __init__(self, diacritizer: Diacritizer, max_bytes: int) -> None:
        self._diacritizer, self._max_bytes, self._lanes = diacritizer, max_bytes, Lanes()

    async def diacritize(self, request: Request) -> Response:
        def mark(text: str, _: int, options: dict[str, Any]) -> str:
            return self._diacritizer.diacritize(text, **options)

        return JSONResponse({"text": "".join(await self._in_pieces(request, mark))})

    async def analyze(self, request: Request) -> Response:
        # Each piece writes its own JSON: one call for a whole book would stall every other request.
        def words(text: str, offset: int, options: dict[str, Any]) -> str:
            found = self._diacritizer.analyze(text, **options)
            return ",".join(_word_json(word, offset) for word in found)

        pieces = await self._in_pieces(request, words)
        return Response('{"words":[' + ",".join(filter(None, pieces)) + "]}", media_type="application/json")

    async def health(self, _: Request) -> Response:
        model = self._diacritizer.fingerprint
        health = schema.Health(status="ok", version=__version__, model=model, max_bytes=self._max_bytes)
        return JSONResponse(health.model_dump())

    async def openapi(self, _: Request) -> Response:
        return JSONResponse(openapi.document(self._max_bytes))

    async def page(self, _: Request) -> Response:
        return FileResponse(_STATIC / "index.html")

    async def review(self, request: Request) -> Response:
        body = await request.body()
        asked = schema.parse(body, Review)
        return await self._lanes.run(len(body), lambda: JSONResponse(review(self._diacritizer, asked)))

    async def read(self, request: Request) -> Response:
        """A file's bytes as text, recognized as the command would."""
        body = await request.body()
        try:
            text = await self._lanes.run(len(body), lambda: "".join(decoded(iter([body]), "the file")))
        except InputError as error:
            # The page has no such flag.
            raise InputError(str(error).replace("Name the encoding with --encoding, or s", "S")) from error
        return JSONResponse({"text": text.removeprefix(BOM)})

    async def _in_pieces(
        self, request: Request, work: Callable[[str, int, dict[str, Any]], str]
    ) -> list[str]:
        body = await request.body()
        asked = schema.parse(body, schema.Request)
        options = asked.options()
        return await self._lanes.run_in_pieces(
            len(body), asked.text, lambda text, offset: work(text, offset, options), request.is_disconnected
        )


def _word_json(word: Word, offset: int) -> str:
    fields = {
        "start": word.start + offset,
        "end": word.end + offset,
        "marked": word.marked,
        "confidence": word.confidence,
        "alternatives": [each._asdict() for each in word.alternatives],
    }
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)  # nobody is there to read it
    if not isinstance(error, HTTPException):
        return refusal(HTTPException(422, str(error)))
    if error.status_code in (404, 405):
        error.detail = f"no route for {request.method} {request.scope['path'][:80]}: see /openapi.json"
    return refusal(error)
