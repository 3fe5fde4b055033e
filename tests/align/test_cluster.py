"""Shard functions on a loopback dask cluster, against the single-machine result."""

import os
import pickle
import shutil
import signal
import socket
from pathlib import Path

import pytest

from lexforge import Project, Reporter
from lexforge.align import hmm
from lexforge.align.alignment import by_statistics
from lexforge.align.model import Weights
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.encoding import encode
from lexforge.align.sharding.pieces import in_pieces, number
from lexforge.text.analysis import load
from lexforge.workers import Workers, packed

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


def test_an_analyser_takes_its_model_to_the_cluster(root, tmp_path):
    folder = shutil.copytree(root / "translator/analyser/pt", tmp_path / "model")
    sent = packed((load("pt", model=folder),))
    shutil.rmtree(folder)
    [analyser] = pickle.loads(sent)
    assert [
        word.lemma for word in analyser.skim(["Comeram pães"]).kinds if word.upos == "VERB"
    ] == ["comer"]


class InProcess(Workers):
    """Stands for a cluster of two, and keeps what it was sent."""

    def __init__(self):
        super().__init__(1)
        self.sent = []

    def remote_slots(self):
        return 2

    def map(self, function, shards, *shared, **options):
        self.sent += (shards := list(shards))
        return super().map(function, shards, *shared)


def test_a_worker_is_sent_the_tables_for_its_own_words_alone():
    # Four texts with no word in common, which become a bundle each.
    pairs = [
        (f"s{n // 40}x{n % 5} s{n // 40}y", f"t{n // 40}x{n % 5} t{n // 40}y") for n in range(160)
    ]
    sides = (number([text.split() for text in side]) for side in zip(*pairs, strict=True))
    corpus, _ = encode([in_pieces(*sides, cells=1040)], Budget.of(2**20, 1), Workers(1))
    cluster = InProcess()
    there, here = (by_statistics(corpus, "hmm", workers) for workers in (cluster, Workers(1)))
    assert (there.counts != here.counts).nnz == 0 and list(there.links()) == list(here.links())
    weights = [tables for _, _, tables in cluster.sent if isinstance(tables, Weights)]
    assert len(corpus.source) == 24 and len(weights) == 4 * hmm.PASSES
    assert {
        (len(w.source.scale), len(w.words.table.indptr) - 1, w.words.width) for w in weights
    } == {(6, 6, 6)}
