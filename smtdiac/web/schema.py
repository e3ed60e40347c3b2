"""What requests and answers hold. The same classes check requests and describe the API."""

import json
import re
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Discriminator, Field, Tag, ValidationError
from starlette.exceptions import HTTPException

_SURROGATE = re.compile("[\ud800-\udfff]")
_MOST_PROBLEMS = 5


def _whole_characters(text: str) -> str:
    if half := _SURROGATE.search(text):
        raise ValueError(
            f"U+{ord(half[0]):04X} at offset {half.start()} is a lone surrogate, not a character"
        )
    return text


Text = Annotated[str, AfterValidator(_whole_characters)]
# Never a string, which the library would take for the path of a file on the server.
Lexicon = Annotated[
    Annotated[list[Text], Tag("list")] | Annotated[dict[Text, Text], Tag("mapping")],
    Discriminator(lambda value: "mapping" if isinstance(value, dict) else "list"),
]


class Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class Settings(Strict):
    """The options that the page has too."""

    domain: Literal["auto", "classical", "modern"] = Field("auto", description="The kind of Arabic.")
    style: Literal["full", "no-endings", "pausal", "minimal"] = Field(
        "full", description="Which marks to write."
    )
    restore_hamza: bool = Field(False, description="Also mend casual spelling, such as a missing hamza.")
    lexicon: Lexicon = Field(
        [], description="Spellings that win: marked words, or bare words mapped to them."
    )

    def options(self) -> dict[str, Any]:
        """The keywords for Diacritizer."""
        return {name: value for name, value in self if value and name not in ("text", "rows")}


class Request(Settings):
    """A text, and the options of `smtdiac diacritize`."""

    text: Text = Field(description="Each line is marked on its own.", examples=["ذهب الولد إلى المدرسة"])
    fast: bool = Field(False, description="Trade some accuracy for speed.")
    existing: Literal["keep", "replace"] = Field(
        "keep", description="Keep the text's marks and be guided by them, or start afresh."
    )
    nfc: bool = Field(False, description="Write Unicode normal form C.")
    buckwalter: bool = Field(False, description="Read and write Buckwalter transliteration.")


class Marked(Strict):
    text: str = Field(description="The text with marks inserted.")


class Alternative(Strict):
    marked: str
    probability: float


class Word(Strict):
    start: int = Field(description="Where the word starts in the request's text, in Unicode code points.")
    end: int = Field(description="Just past its end.")
    marked: str
    confidence: float = Field(description="The probability that `marked` is right.")
    alternatives: list[Alternative] = Field(description="The other forms, most probable first.")


class Analysis(Strict):
    words: list[Word]


class Health(Strict):
    status: Literal["ok"]
    version: str = Field(description="Of smtdiac.")
    model: str = Field(description="The model's checksum.")
    max_bytes: int = Field(description="The largest request body.")


class Problem(Strict):
    error: str = Field(description="The cause.")


Body = TypeVar("Body", bound=BaseModel)


def parse(body: bytes, kind: type[Body]) -> Body:
    """Raises 400 for what is not JSON, and 422 for JSON of another shape."""
    try:
        value = json.loads(body)
    except UnicodeDecodeError as error:
        raise HTTPException(400, f"the body is not valid {error.encoding} at byte {error.start}") from error
    except RecursionError as error:
        raise HTTPException(400, "the body's JSON is nested too deeply") from error
    except ValueError as error:
        raise HTTPException(400, f"the body is not JSON: {error}") from error
    if not isinstance(value, dict):
        raise HTTPException(422, 'the body must be a JSON object, such as {"text": "..."}')
    try:
        return kind.model_validate(value)
    except ValidationError as error:
        problems = (
            f"{'.'.join(map(str, each['loc']))[:80] or 'the body'}: "
            + ("no such option" if each["type"] == "extra_forbidden" else each["msg"])
            for each in error.errors()[:_MOST_PROBLEMS]
        )
        raise HTTPException(422, "; ".join(problems).replace("Value error, ", "")) from error
