"""Puts the vowel marks back into Arabic text."""

from smtdiac.errors import InputError, MissingExtraError, ModelError, SmtdiacError

__version__ = "0.1.0"
__all__ = ["InputError", "MissingExtraError", "ModelError", "SmtdiacError"]
