"""A function's results, looked up at the speed of a dictionary."""

from collections.abc import Callable, Hashable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Starts afresh when it is full. Unlike functools' caches, it can be pickled."""

    def __init__(self, compute: Callable[[Key], Value], capacity: int = 200_000) -> None:
        self._compute, self._capacity = compute, capacity

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._capacity:
            self.clear()
        value = self[key] = self._compute(key)
        return value
