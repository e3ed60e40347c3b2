"""The errors that a user can cause and cure. The command prints them without a traceback."""


class SmtdiacError(Exception):
    """Base of every error that smtdiac raises on purpose."""


class InputError(SmtdiacError, ValueError):
    """A text, file or option cannot be used. The message names the cause."""


class ModelError(SmtdiacError):
    """A model file is missing, damaged, foreign or too new."""


class MissingExtraError(SmtdiacError, ImportError):
    """An optional package is needed and is not installed."""
