"""How exported files spell units and words."""

import itertools

from smtdiac.corpus.words import Words
from smtdiac.text.buckwalter import to_buckwalter
from smtdiac.text.moses import escape
from smtdiac.text.script import FOREIGN, SEPARATOR, Script

WORD_END = "▁"
_FOREIGN = "@x@"  # a plain x is a letter in Buckwalter


class Names:
    def __init__(self, script: Script, buckwalter: bool) -> None:
        self._script = script
        written = to_buckwalter if buckwalter else str
        self.symbols = [escape(written(symbol)) for symbol in script.symbols]
        self.symbols[SEPARATOR], self.symbols[FOREIGN] = WORD_END, _FOREIGN
        self.labels = [written(label) for label in script.labels]
        self.units = [symbol + label for symbol in self.symbols for label in self.labels]

    def marked(self, words: Words) -> list[str]:
        units = self._script.units(words.symbols, words.labels).astype("<u2").tobytes().decode("utf-16-le")
        return [
            units[start:end].translate(self.units) for start, end in itertools.pairwise(words.starts.tolist())
        ]

    def bare(self, words: Words) -> list[str]:
        return self.marked(Words(words.symbols, words.labels * 0, words.starts))
