"""The scripts by language, and a script as the core reads it."""

import numpy as np

from smtdiac._arrays import Arrays, number, view_of
from smtdiac.text.arabic import ARABIC
from smtdiac.text.script import FIRST_LETTER, Script

SCRIPTS: dict[str, Script] = {ARABIC.language: ARABIC}


def alphabet_arrays(script: Script) -> Arrays:
    return {
        "symbols": number(len(script.symbols)),
        "labels": number(len(script.labels)),
        "first_letter": number(FIRST_LETTER),
        "casual": view_of(script.casual_symbols),
        "stands_for": script.stands_for.view(np.uint8),
        "compatible": script.compatible_labels.view(np.uint8),
        "faults": script.pair_faults,
    }
