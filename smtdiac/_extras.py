"""Imports of optional packages."""

import importlib
from types import ModuleType

from smtdiac.errors import MissingExtraError


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say which extra installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs the package '{module}', which cannot be imported ({error}). "
            f'In the smtdiac checkout, run: pip install ".[{extra}]"'
        ) from error
