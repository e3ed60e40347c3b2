"""Finding the user's own spellings in a text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from smtdiac._arrays import Array
from smtdiac.text.known_words import KnownWords
from smtdiac.text.script import LACKS_MARK, SEPARATOR, Script
from smtdiac.text.segment import Segments

ANY_MARK = 0xFFFF
_BY_CHANCE = 5  # occurrences that do not yet prove a spelling to be a word of its own


class Entry(NamedTuple):
    keys: tuple[bytes, ...]  # the words as a text has them
    symbols: bytes  # of all of them, as they are meant
    bits: list[int]


class Imposed(NamedTuple):
    """For each symbol of a text."""

    symbols: Array  # the entry's, or SEPARATOR outside of any
    required: Array  # marks that must be written
    allowed: Array  # marks that the model may add


class Spellings:
    def __init__(self, entries: Iterable[Entry], script: Script) -> None:
        self._script = script
        self._casual = script.casual_symbols.tobytes().ljust(256, b"\0")
        self._by_first_word: dict[bytes, list[Entry]] = defaultdict(list)
        for entry in entries:
            self._by_first_word[entry.keys[0].translate(self._casual)].append(entry)

    def impose(self, segments: Segments, known: KnownWords) -> Imposed:
        """At each place the longest entry that agrees with the text's own marks, or the first of those."""
        size = len(segments.symbols)
        imposed = Imposed(
            np.zeros(size, np.uint8), np.zeros(size, np.uint16), np.full(size, ANY_MARK, np.uint16)
        )
        letters, starts = segments.symbols.tobytes(), segments.token_starts.tolist()
        words = list(map(letters.__getitem__, map(slice, starts, starts[1:])))
        candidates = {word: self._candidates(word, known) for word in set(words)}
        sentence_ends = np.repeat(segments.sentence_starts[1:], np.diff(segments.sentence_starts)).tolist()
        free = 0
        for token, word in enumerate(words):
            for entry, allowed in candidates[word] if token >= free else ():
                end = token + len(entry.keys)
                if end > sentence_ends[token] or not self._same(words[token + 1 : end], entry.keys[1:]):
                    continue
                span = slice(starts[token], starts[end])
                if self._agrees(segments.bits[span].tolist(), entry, allowed):
                    imposed.symbols[span] = list(entry.symbols)
                    imposed.required[span], imposed.allowed[span], free = entry.bits, allowed, end
                    break
        return imposed

    def _same(self, words: list[bytes], keys: tuple[bytes, ...]) -> bool:
        return all(
            a.translate(self._casual) == b.translate(self._casual) for a, b in zip(words, keys, strict=True)
        )

    def _agrees(self, given: list[int], entry: Entry, allowed: list[int]) -> bool:
        script = self._script
        for own, symbol, required, free in zip(given, entry.symbols, entry.bits, allowed, strict=True):
            label = script.label_of_bits[own]
            if free and own and not script.label_of_bits[own | required]:
                return False
            unit = symbol * len(script.labels) + int(label)
            if not free and not script.compatible_labels[unit, script.label_of_bits[required]]:
                return False
        return True

    def _candidates(self, word: bytes, known: KnownWords) -> list[tuple[Entry, list[int]]]:
        found = list(self._entries_for(word, known))
        if self._script.language == "ar":
            from smtdiac.text.proclitics import attached, splits

            for split in splits(word):
                for entry in self._entries_for(split.rest, known):
                    # كتاب is not ك and the user's تاب.
                    if split.is_certain or known.count(word) <= 2 * known.count(split.rest) + _BY_CHANCE:
                        symbols, bits = attached(split, entry.symbols, entry.bits)
                        found.append(Entry((word, *entry.keys[1:]), symbols, bits))
        found.sort(key=lambda entry: -len(entry.keys))
        return [(entry, self._allowed(entry)) for entry in found]

    def _entries_for(self, word: bytes, known: KnownWords) -> Iterator[Entry]:
        """Those spelled so, then those it is a casual spelling of, unless it is the commoner word itself."""
        entries = self._by_first_word.get(word.translate(self._casual), [])
        yield from (entry for entry in entries if word in (entry.keys[0], entry.symbols[: len(word)]))
        for entry in entries:
            meant = entry.symbols[: len(word)]
            casual = (
                word not in (entry.keys[0], meant) and self._script.stands_for[list(word), list(meant)].all()
            )
            if casual and known.count(word) <= known.count(meant):
                yield entry

    def _allowed(self, entry: Entry) -> list[int]:
        """The model may only fill what an entry leaves open."""
        script = self._script
        if not script.shows_gaps:
            return [0] * len(entry.symbols)
        shadda, allowed = script.bits("\u0651"), []
        labels = script.label_of_bits[entry.bits]
        units = iter(script.units(np.frombuffer(entry.symbols, np.uint8), labels).tolist())
        lam = script.symbols.index("ل") * len(script.labels)
        for key in entry.keys:
            word = [SEPARATOR, *(next(units) for _ in key), SEPARATOR]
            lacks = (script.pair_faults[word[:-1], word[1:]] == LACKS_MARK).tolist()
            # A bare lam is judged by the letter after it, and any other letter by the one before.
            gaps = [
                lacks[place + (unit == lam)]
                and script.label_of_unit[unit] in (0, script.label_of_bits[shadda])
                for place, unit in enumerate(word[1:-1])
            ]
            allowed += [ANY_MARK * bool(gap) for gap in gaps]
            if not any(gaps[:-1]):
                allowed[-1] &= ~shadda
        return allowed
