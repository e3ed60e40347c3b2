"""Each language's rules for scoring."""

import functools

from smtdiac.evaluation.arabic import ARABIC
from smtdiac.evaluation.reading import Reader


@functools.cache
def reader_of(language: str) -> Reader:
    if language == ARABIC.code:
        return ARABIC
    # These bring in numpy, which scoring Arabic does without.
    from smtdiac.evaluation.described import DescribedReader
    from smtdiac.text.described import Described
    from smtdiac.text.scripts import script_of

    script = script_of(language)
    if not isinstance(script, Described):
        raise TypeError(f"{script.name} needs a reader of its own")
    return DescribedReader(script)
