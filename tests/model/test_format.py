"""No model file, however damaged, may do anything but work or raise ModelError."""

import json
import struct

import numpy as np
import pytest
from support import FULL, run

from smtdiac import Diacritizer, ModelError
from smtdiac.model.container import FORMAT_VERSION, read_container, write_container
from smtdiac.model.model import Model

TEXT = "ذهب الولد الى مدرسته، ثم كُتِب الدرس 12 بالفرشاة"


def refusal(path):
    result = run("diacritize", "--model", path, "--text", TEXT)
    assert result.exit_code == 1
    assert str(path) in result.stderr
    return result.stderr


def test_arrays_survive_and_are_mapped_not_copied(tmp_path):
    arrays = {"a": np.arange(5, dtype=np.uint16), "b": np.zeros(0, np.float32), "c": np.array([-3], np.int8)}
    write_container(tmp_path / "m", {"note": "س"}, {"part": arrays})
    description, parts, _ = read_container(tmp_path / "m")
    assert description == {"note": "س"}
    assert {name: (array.dtype, array.tolist()) for name, array in parts["part"].items()} == {
        name: (array.dtype, array.tolist()) for name, array in arrays.items()
    }
    assert not parts["part"]["a"].flags.writeable


@pytest.mark.parametrize("kept", [3, 20, 100, 5000, -1])
def test_a_truncated_model(tiny_model, tmp_path, kept):
    (tmp_path / "m").write_bytes(tiny_model.read_bytes()[:kept])
    assert "truncated" in refusal(tmp_path / "m")


@pytest.mark.parametrize("place", [13, 30, 60, 300_000, -1])
def test_a_flipped_bit(tiny_model, tmp_path, place):
    data = bytearray(tiny_model.read_bytes())
    data[place] ^= 4
    (tmp_path / "m").write_bytes(data)
    assert "damaged" in refusal(tmp_path / "m")


@pytest.mark.parametrize("content", [b"", b"\\data\\\nngram 1=3\n" * 9, b"\x80\x04\x95 a pickle"])
def test_a_foreign_file(tmp_path, content):
    (tmp_path / "m").write_bytes(content)
    assert "not an smtdiac model" in refusal(tmp_path / "m")


def test_a_missing_file_and_a_folder(tmp_path):
    assert "no such" in refusal(tmp_path / "m")
    assert "regular file" in refusal(tmp_path)


def test_a_newer_model(tiny_model, tmp_path):
    data = tiny_model.read_bytes()
    (tmp_path / "format").write_bytes(data[:8] + struct.pack("<I", FORMAT_VERSION + 1) + data[12:])
    description, parts, _ = read_container(tiny_model)
    write_container(tmp_path / "system", description | {"system": "later"}, parts)
    assert "upgrade" in refusal(tmp_path / "format")
    assert "upgrade" in refusal(tmp_path / "system")


def works_or_is_refused(path):
    try:
        diacritizer = Diacritizer.load(path)
        diacritizer.diacritize(TEXT, fast=True)
        diacritizer.analyze(TEXT)
    except ModelError:
        return False
    return True


@pytest.mark.parametrize("recipe", [("both",), FULL], ids=["both", "full"])
def test_malformed_arrays_under_a_right_checksum(trained, tmp_path, recipe):
    description, parts, _ = read_container(trained(*recipe))
    random = np.random.default_rng(0)
    outcomes = []
    for part, name in ((part, name) for part, arrays in parts.items() for name in arrays):
        array = parts[part][name]
        noisy, extreme = array.copy(), array.copy()
        noise = noisy.view(np.uint8)
        noise[random.integers(len(noise), size=1 + len(noise) // 50)] = random.integers(256)
        extreme.view(np.uint8)[: max(array.itemsize, array.nbytes // 2)] = 255
        for changed in (noisy, extreme, array[:-1]):
            write_container(tmp_path / "m", description, parts | {part: parts[part] | {name: changed}})
            outcomes.append(works_or_is_refused(tmp_path / "m"))
    assert 0.1 < np.mean(outcomes) < 0.6


@pytest.mark.parametrize("value", [None, "x", -1, 1e300, [], {}, [[1]]])
def test_a_malformed_description(tiny_model, tmp_path, value):
    description, parts, _ = read_container(tiny_model)
    profile = description["profiles"]["default"]
    changed = [description | {name: value} for name in description]
    changed += [description | {"profiles": {"default": profile | {name: value}}} for name in profile]
    outcomes = []
    for each in changed:
        write_container(tmp_path / "m", each, parts)
        outcomes.append(works_or_is_refused(tmp_path / "m"))
    assert np.mean(outcomes) < 0.4


def test_info_says_how_the_model_was_made(tiny_model):
    facts = json.loads(run("info", "--model", tiny_model, "--json").stdout)
    assert (facts["system"], facts["made"]["settings"]["word_order"]) == ("both", 3)
    assert facts["made"]["corpora"][0]["name"] == "train.txt"
    assert f"kept: {facts['made']['words']['kept']}" in run("info", "--model", tiny_model).stdout


def test_a_model_in_two_files_needs_both(trained, tiny_model, tmp_path):
    Model.load(tiny_model).save(tmp_path / "m.model", apart=["word_model"])
    assert Diacritizer.load(tmp_path / "m.model").analyze(TEXT) == Diacritizer.load(tiny_model).analyze(TEXT)
    Model.load(trained("word", "--word-order", 2)).save(tmp_path / "m.other", apart=["word_model"])
    assert "another model" in refusal(tmp_path / "m.model")
    (tmp_path / "m.word_model").unlink()
    with pytest.raises(ModelError, match=r"m\.word_model: no such"):
        Diacritizer.load(tmp_path / "m.model")
