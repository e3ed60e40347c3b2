import bz2
import errno
import gzip
import lzma
import os
import stat
from pathlib import Path

import pytest

from smtdiac.text.files import atomic_output


def write(path, content=b"new"):
    with atomic_output(path) as file:
        file.write(content)


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out.txt"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_output(path) as file:
        file.write(b"half" * 10_000)
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


def test_a_new_file_has_the_usual_mode_and_an_old_one_keeps_its_own(tmp_path):
    (tmp_path / "usual").touch()
    write(tmp_path / "new")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode
    (tmp_path / "new").chmod(0o640)
    write(tmp_path / "new")
    assert stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o640


def test_a_link_stays_a_link(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write(tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_bytes() == b"new"


def test_a_fifo_is_written_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    reader = os.open(tmp_path / "fifo", os.O_RDONLY | os.O_NONBLOCK)
    write(tmp_path / "fifo")
    assert os.read(reader, 10) == b"new"
    assert (tmp_path / "fifo").is_fifo()
    os.close(reader)


def test_a_descriptor_is_appended_to(tmp_path):
    (tmp_path / "log").write_bytes(b"old ")
    with (tmp_path / "log").open("ab") as log:
        write(f"/dev/fd/{log.fileno()}")
    assert (tmp_path / "log").read_bytes() == b"old new"


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".bz2", bz2), (".XZ", lzma)])
def test_the_name_chooses_the_compression(tmp_path, suffix, module):
    for stem in "ab":
        write(tmp_path / f"{stem}{suffix}")
    assert module.decompress((tmp_path / f"a{suffix}").read_bytes()) == b"new"
    assert (tmp_path / f"a{suffix}").read_bytes() == (tmp_path / f"b{suffix}").read_bytes()


def test_the_longest_name_can_be_written(tmp_path):
    write(tmp_path / ("ك" * 127))
    assert (tmp_path / ("ك" * 127)).read_bytes() == b"new"


def test_errors_name_the_path_that_was_given(tmp_path):
    for path, number in ((tmp_path / "absent" / "out", errno.ENOENT), (tmp_path, errno.EISDIR)):
        with pytest.raises(OSError) as raised:
            write(path)
        assert (raised.value.errno, raised.value.filename) == (number, str(path))


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_names_the_path():
    with pytest.raises(OSError) as raised:
        write("/dev/full")
    assert (raised.value.errno, raised.value.filename) == (errno.ENOSPC, "/dev/full")
