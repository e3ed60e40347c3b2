"""Models that a release wrote must keep giving what they gave. Never regenerate these files."""

import json
import lzma

import pytest
from support import SAMPLES

from smtdiac import Diacritizer

MODELS = sorted(SAMPLES.glob("format-*/*.model.xz"))


@pytest.mark.parametrize("packed", MODELS, ids=[f"{path.parent.name}/{path.name}" for path in MODELS])
def test_an_old_model_gives_its_old_output(packed, tmp_path):
    expected = json.loads(packed.with_name("expected.json").read_text("utf-8"))
    text, total = expected["outputs"][packed.name.removesuffix(".model.xz")]
    (tmp_path / "model").write_bytes(lzma.decompress(packed.read_bytes()))
    (best,) = Diacritizer.load(tmp_path / "model").nbest(expected["text"], 1)
    assert (best.text, best.total) == (text, pytest.approx(total, abs=0.01))
