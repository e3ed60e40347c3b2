"""The OpenAPI document."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from smtdiac import __version__
from smtdiac.web.schema import Analysis, Health, Marked, Problem, Request

_REFERENCE = "#/components/schemas/{model}"


def document(max_bytes: int) -> dict[str, Any]:
    _, schemas = models_json_schema(
        [(model, "validation") for model in (Request, Marked, Analysis, Health, Problem)],
        ref_template=_REFERENCE,
    )
    refusals = {
        "400": _content("The body is not JSON.", Problem),
        "403": _content("The request came from another site's page, or under a foreign host name.", Problem),
        "413": _content(f"The body is over {max_bytes:,} bytes.", Problem),
        "422": _content("The text or an option cannot be used.", Problem),
    }

    def post(name: str, summary: str, answer: type[BaseModel]) -> dict[str, Any]:
        return {
            "operationId": name,
            "summary": summary,
            "requestBody": {"required": True, **_content("The text and the options.", Request)},
            "responses": {"200": _content("The result.", answer), **refusals},
        }

    return {
        "openapi": "3.1.0",
        "info": {"title": "smtdiac", "version": __version__, "summary": "Vowel marks for Arabic text."},
        "paths": {
            "/v1/diacritize": {"post": post("diacritize", "Mark a text.", Marked)},
            "/v1/analyze": {
                "post": post("analyze", "Give each word's confidence and alternatives.", Analysis)
            },
            "/health": {
                "get": {
                    "operationId": "health",
                    "summary": "Say that the server is up, and what it runs.",
                    "responses": {"200": _content("The model is loaded.", Health)},
                }
            },
        },
        "components": {"schemas": schemas["$defs"]},
    }


def _content(description: str, model: type[BaseModel]) -> dict[str, Any]:
    schema = {"$ref": _REFERENCE.format(model=model.__name__)}
    return {"description": description, "content": {"application/json": {"schema": schema}}}
