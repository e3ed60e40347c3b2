import functools

import pytest

from smtdiac import Diacritizer


@pytest.fixture(scope="session")
def models(trained):
    """Gives a Diacritizer for a system trained on the sample sentences, or the bundled one."""
    return functools.cache(lambda system: Diacritizer.load(None if system == "bundled" else trained(system)))


@pytest.fixture(scope="session")
def mark(models):
    return models("both").diacritize
