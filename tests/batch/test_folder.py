import errno
import gzip
import os
import shutil

import pytest
from markers import DiesOnce, add_fathas, fatha

from smtdiac import InputError, SmtdiacError
from smtdiac.batch import state
from smtdiac.batch.folder import FolderRun
from smtdiac.batch.workers import ThisProcess, local_workers, write_pieces
from smtdiac.formats.choice import FormatOptions
from smtdiac.formats.pieces import PlainText

LONG = "".join(f"السطر رقم {number}\r\n" for number in range(30_000))


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "in"
    (folder / "deep" / "empty").mkdir(parents=True)
    (folder / "a.txt").write_bytes("كتب الولد".encode("cp1256"))
    (folder / "deep" / "long.txt.gz").write_bytes(gzip.compress(LONG.encode()))
    (folder / "صفحة.html").write_bytes('<p title="لا">نعم</p>'.encode())
    (folder / ".DS_Store").write_bytes(bytes(100))
    return folder


def run(source, out, marker=add_fathas, jobs=1, signature=None, **options):
    failures = []
    folder_run = FolderRun(source, out, FormatOptions(**options), signature or {})
    summary = folder_run.run(local_workers(marker, jobs), lambda count: None, failures.append)
    assert summary.failed == len(failures)
    return summary.marked, summary.up_to_date, failures


def tree(folder):
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_folder_is_mirrored_and_the_same_for_any_jobs(source, tmp_path):
    assert run(source, tmp_path / "one") == run(source, tmp_path / "three", jobs=3) == (3, 0, [])
    found = tree(tmp_path / "one")
    assert found == tree(tmp_path / "three")
    assert found["a.txt"].decode() == fatha("كتب الولد")
    assert gzip.decompress(found["deep/long.txt.gz"]).decode() == fatha(LONG)
    assert found["صفحة.html"].decode() == f'<p title="لا">{fatha("نعم")}</p>'
    assert "deep/empty" in found and ".DS_Store" not in found


def test_bad_files_are_reported_and_leave_no_output(source, tmp_path):
    (source / "0-late.txt").write_bytes(LONG.encode() + b"\xff")
    (source / "broken-link").symlink_to("nowhere")
    os.mkfifo(source / "fifo")
    marked, _, failures = run(source, tmp_path / "out")
    assert marked == 3
    assert [failure.removeprefix(f"{source}/").split(":")[0] for failure in sorted(failures)] == [
        "0-late.txt, line 30001",
        "broken-link",
        "fifo",
    ]
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        "a.txt",
        "deep",
        "صفحة.html",
        state.FOLDER,
    }


def test_only_what_changed_is_redone(source, tmp_path):
    out = tmp_path / "out"
    run(source, out)
    (source / "a.txt").touch()
    assert run(source, out) == (0, 3, [])
    before = (source / "a.txt").stat()
    (source / "a.txt").write_bytes("قرأ الولد".encode("cp1256"))  # the same size and time
    os.utime(source / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run(source, out) == (1, 2, [])
    (out / "a.txt").write_bytes(b"")
    (out / "صفحة.html").unlink()
    assert run(source, out) == (2, 1, [])
    assert (out / "a.txt").read_bytes().decode() == fatha("قرأ الولد")
    assert run(source, out, kind="text") == (1, 2, [])
    assert run(source, out, kind="text", signature={"model": "other"}) == (3, 0, [])


def test_a_full_disk_stops_the_run_and_the_next_one_resumes(source, tmp_path, monkeypatch):
    real_fsync = os.fsync

    def fsync(descriptor):
        if os.fstat(descriptor).st_size > 10_000:
            raise OSError(errno.ENOSPC, "No space left on device")
        real_fsync(descriptor)

    with monkeypatch.context() as patch, pytest.raises(SmtdiacError, match=r"long.txt.gz: No space.*resumes"):
        patch.setattr(os, "fsync", fsync)
        run(source, tmp_path / "out")
    assert list(tree(tmp_path / "out" / "deep")) == ["empty"]
    with (tmp_path / "out" / state.FOLDER / "state.jsonl").open("ab") as journal:
        journal.write(b'["deep/long.txt.gz", "12')
    assert run(source, tmp_path / "out") == (2, 1, [])


def test_a_killed_worker_fails_its_files_and_the_rest_go_on(tmp_path):
    (tmp_path / "in").mkdir()
    for number in range(20):
        (tmp_path / "in" / f"{number:02}.txt").write_bytes(("كتب" if number else "KILL").encode())
    marked, _, failures = run(tmp_path / "in", tmp_path / "out", DiesOnce(tmp_path / "died"), jobs=2)
    assert any("00.txt: a worker process was killed" in failure for failure in failures)
    assert marked == 20 - len(failures) >= 15
    assert run(tmp_path / "in", tmp_path / "out") == (len(failures), marked, [])


def test_an_output_inside_the_input_is_not_read(source):
    (source / "to-output").symlink_to("out")
    assert run(source, source / "out") == (3, 0, [])
    assert run(source, source / "out") == (0, 3, [])


def test_links_are_followed_but_not_in_circles(source, tmp_path):
    (source / "deep" / "up").symlink_to("..")
    (source / "again").symlink_to("deep")
    (source / "b.txt").symlink_to("a.txt")
    assert run(source, tmp_path / "out") == (5, 0, [])
    assert not any(path.is_symlink() for path in (tmp_path / "out").rglob("*"))


def test_no_input_is_ever_overwritten(source, tmp_path):
    (source / "in").mkdir()
    shutil.copy(source / "a.txt", source / "in" / "a.txt")
    (source / "in" / "new.txt").write_bytes(b"new")
    before = tree(source)
    with pytest.raises(InputError, match="must not be the input folder"):
        run(source, source / "deep" / "..")
    marked, _, failures = run(source, tmp_path)
    assert marked == 3
    assert len(failures) == 2 and all("among the inputs" in failure for failure in failures)
    assert tree(source) == before


def test_a_second_run_at_once_is_refused(source, tmp_path):
    with state.locked_state(tmp_path / "out"), pytest.raises(InputError, match="another smtdiac batch"):
        run(source, tmp_path / "out")


def test_state_of_another_version_is_refused(source, tmp_path):
    run(source, tmp_path / "out")
    (tmp_path / "out" / state.FOLDER / "state.jsonl").write_text(
        '{"format": "smtdiac-batch", "version": 2}\n'
    )
    with pytest.raises(InputError, match="another version"):
        run(source, tmp_path / "out")


def test_reading_never_runs_far_ahead_of_writing():
    class Elsewhere:
        submit = ThisProcess(add_fathas).submit

    written = []

    def pieces():
        for number in range(200):
            assert number - len(written) <= 4
            yield [PlainText(f"{number} ")]

    write_pieces(pieces(), Elsewhere(), written.append, lambda: 4)
    assert b"".join(written).split() == [b"%d" % number for number in range(200)]
