"""The ways to split a hypothesis into the words that scorers see."""

import functools
import itertools
import unicodedata
from collections.abc import Callable

from smtdiac.errors import InputError
from smtdiac.text import moses

TOKENIZERS = ("punctuation", "spaces", "moses")
_JOINERS = "\u200c\u200d"


def splitter(name: str) -> Callable[[str], list[str]]:
    match name:
        case "punctuation":
            return split_off_punctuation
        case "spaces":
            return str.split
        case "moses":
            return moses.tokenize
    raise InputError(f"unknown way to tokenize, '{name}': choose one of {', '.join(TOKENIZERS)}")


def split_off_punctuation(text: str) -> list[str]:
    """Runs of letters, marks and digits, and every other visible character by itself."""
    return list(itertools.chain.from_iterable(map(_tokens, text.split())))


@functools.lru_cache(maxsize=1 << 16)
def _tokens(chunk: str) -> tuple[str, ...]:
    tokens: list[str] = []
    for in_word, run in itertools.groupby(chunk, _is_in_word):
        text = "".join(run)
        tokens.extend([text] if in_word else filter(str.isprintable, text))
    return tuple(tokens)


def _is_in_word(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN" or character in _JOINERS
