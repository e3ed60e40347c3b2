"""Progress bars for long work: on standard error, and only when that is a terminal."""

import sys
from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def progress(items: Iterable[Item], label: str, unit: str = "it", total: int | None = None) -> Iterable[Item]:
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm  # slow to import, and most runs draw no bar

    return tqdm(items, desc=label, unit=unit, total=total, delay=1, leave=False)
