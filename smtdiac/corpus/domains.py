"""The kinds of training text."""

from enum import IntEnum


class Domain(IntEnum):
    CLASSICAL = 0
    MODERN = 1
    MODEL_LABELLED = 2  # modern text with a model's marks
