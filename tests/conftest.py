import functools
import os

import pytest
from hypothesis import settings
from support import SAMPLES, run

os.environ.setdefault("OMP_NUM_THREADS", "1")  # on tiny networks, torch's threads only wait for each other
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def trained(tmp_path_factory):
    """Gives the path of a model trained on the sample sentences: trained("word", "--word-order", 2)."""

    @functools.cache
    def train(system, *flags):
        if system == "full":
            pytest.importorskip("torch", reason="training the networks needs torch")
        path = tmp_path_factory.mktemp("models") / f"{system}.model"
        result = run("train", SAMPLES / "train.txt", "--system", system, "-o", path, *flags)
        assert result.exit_code == 0, result.output
        return path

    return train


@pytest.fixture(scope="session")
def tiny_model(trained):
    return trained("both")
