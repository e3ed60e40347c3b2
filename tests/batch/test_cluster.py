import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from markers import DiesOnce, add_fathas, fatha

from smtdiac import InputError, SmtdiacError
from smtdiac.batch import cluster
from smtdiac.batch.folder import FolderRun
from smtdiac.formats.choice import FormatOptions
from smtdiac.formats.pieces import PlainText

pytest.importorskip("distributed")


class Nodes:
    """A scheduler and two workers in processes of their own, which do not share our working folder."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *arguments):
        here = Path(__file__).parent
        paths = filter(None, [str(here.parent), os.environ.get("PYTHONPATH")])
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "TMPDIR": str(self.folder)}
        command = [sys.executable, here / "dask_node.py", *arguments]
        self.processes.append(
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment, cwd=self.folder)
        )
        return self.processes[-1]


@pytest.fixture(scope="module")
def nodes(tmp_path_factory):
    nodes = Nodes(tmp_path_factory.mktemp("nodes"))
    try:
        nodes.address = nodes.start().stdout.readline().strip()
        for worker in [nodes.start(nodes.address) for _ in range(2)]:
            assert worker.stdout.readline().startswith("tcp://127.0.0.1:")
        yield nodes
    finally:
        for process in nodes.processes:
            process.kill()
            process.communicate()


def test_a_large_file_is_split_and_survives_a_killed_worker(nodes, tmp_path):
    lines = [f"السطر رقم {number}\n" for number in range(80_000)]
    lines[40_000] = "KILL\n"
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "large.txt").write_bytes("".join(lines).encode())
    (tmp_path / "in" / "page.html").write_bytes("<p>في <b>البيت</b>".encode())
    (tmp_path / "in" / "picture.png").write_bytes(b"\x89PNG\r\n")
    failures = []
    workers = cluster.Cluster(DiesOnce(tmp_path / "died"), nodes.address, print)
    run = FolderRun(tmp_path / "in", tmp_path / "out", FormatOptions(), {})
    summary = run.run(workers, lambda count: None, failures.append)

    assert (summary.marked, summary.failed) == (2, 1)
    assert (tmp_path / "out" / "large.txt").read_bytes().decode() == fatha("".join(lines))
    assert (tmp_path / "out" / "page.html").read_bytes().decode() == fatha("<p>في <b>البيت</b>")
    (victim,) = (each for each in nodes.processes if each.pid == int((tmp_path / "died").read_text()))
    assert victim.wait() == -signal.SIGKILL


def test_a_lost_scheduler_ends_the_run_with_a_message(nodes, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 1)
    workers = cluster.Cluster(add_fathas, nodes.address, print)
    assert workers.submit([PlainText("ب")])().decode() == fatha("ب")
    nodes.processes[0].kill()
    nodes.processes[0].wait()
    with pytest.raises(SmtdiacError, match="lost the cluster"):
        workers.submit([PlainText("ب")])()
    workers.close()
    with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
        cluster.Cluster(add_fathas, nodes.address, print)
