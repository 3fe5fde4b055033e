"""Shard functions on a loopback dask cluster, against the single-machine result."""

import os
import signal
import socket
from pathlib import Path

import pytest

from lexforge import Project, Reporter

distributed = pytest.importorskip("distributed", reason="needs the extra lexforge[cluster]")


class Killer(Reporter):
    """Kills a worker once a third of the shards are done."""

    def __init__(self, pid):
        self.pid = pid

    def progress(self, task, done, total=None):
        if task == "Aligning" and self.pid and 3 * done > total:
            os.kill(self.pid, signal.SIGKILL)
            self.pid = None


def test_a_cluster_that_loses_a_worker_gives_the_same_results(run, root, invented, lexicon):
    Path("corpus.tsv").write_text(invented(400))
    options = {"pair": "pt-en", "tokenized": True, "memory": "4M"}
    Project(db="alone.db").align("corpus.tsv", links="alone", **options)
    Project(db="alone.db").triangulate("es")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        with distributed.Client(cluster, set_as_default=False) as client:
            killer = Killer(min(client.run(os.getpid).values()))
        project, address = Project(db="shared.db", reporter=killer), cluster.scheduler_address
        project.align("corpus.tsv", links="shared", scheduler=address, **options)
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("LEXFORGE_CACHE", "empty")  # so that the text is parsed again
            project.triangulate("es", scheduler=address)
    assert killer.pid is None
    assert Path("shared").read_text() == Path("alone").read_text()
    assert lexicon("score, reason", "shared.db") == lexicon("score, reason", "alone.db")


def test_a_missing_scheduler_is_explained(run, monkeypatch):
    monkeypatch.setattr("lexforge.workers.CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "dask scheduler" in run("align", "--scheduler", address, status=1).stderr
