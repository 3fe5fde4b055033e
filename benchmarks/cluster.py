"""`align` on a dask scheduler and two workers: processes on loopback, each in its own folder.

python benchmarks/cluster.py [shares] [killed]

Start-up is left out: every process has aligned a small corpus before anything is timed.
"""

import json
import os
import pickle
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
from alignment import EUROPARL, sides, write_mix
from distributed import Client
from measuring import main, show

from lexforge import Project, Reporter
from lexforge.align.sharding import passes
from lexforge.text.decoding import read_lines

COPIES = 3  # of the Europarl sample
PAIRS, MACHINES, CORES = 100_000_000, 32, 8


@contextmanager
def cluster(folder):
    """A client, and the processes of the scheduler and the workers."""
    started = []

    def start(name, *args):
        (home := folder / name).mkdir()
        own = dict.fromkeys(("TMPDIR", "LEXFORGE_CACHE", "HOME"), str(home))
        line = sys.executable, "-m", "dask", *args, "--host", "127.0.0.1", "--no-dashboard"
        line += "--dashboard-address", "127.0.0.1:0"
        started.append(
            psutil.Popen(line, cwd=home, env=os.environ | own, stderr=subprocess.DEVNULL)
        )

    try:
        start("scheduler", "scheduler", "--port", "0", "--scheduler-file", "address")
        while not (file := folder / "scheduler/address").exists() or not file.stat().st_size:
            assert started[0].poll() is None, "the scheduler stopped"
            time.sleep(0.2)
        address = json.loads(file.read_text())["address"]
        for name in ("first", "second"):
            start(name, "worker", address, "--nthreads", "1", "--no-nanny")
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2)
            yield client, started
    finally:
        for process in started:
            process.kill()
            process.wait()


def time_shard_functions():
    """Run on a worker, which then adds up the CPU seconds of its tasks."""
    from lexforge import workers

    def timed(*args):
        start = time.thread_time()
        result = plain(*args)
        workers.seconds += time.thread_time() - start
        return result

    plain, workers._with_shared, workers.seconds = workers._with_shared, timed, 0


def shard_seconds():
    from lexforge import workers

    return workers.seconds


@contextmanager
def weighing():
    """For each bundle, the size of its part of the tables over that of the whole."""
    plain, shares = passes._bundles, []

    def weighed(shards, size, tables):
        whole = len(pickle.dumps(tables))
        for bundle in plain(shards, size, tables):
            shares.append(len(pickle.dumps(bundle[2])) / whole)
            yield bundle

    passes._bundles = weighed
    yield shares
    passes._bundles = plain


def shares(project):
    folder = project.db.parent
    write_mix(folder)
    lines = list(read_lines(EUROPARL))
    (folder / "raw.tsv").write_text("\n".join(lines * COPIES), "utf-8")
    corpora = {
        f"Europarl sample × {COPIES}, analysed": ([folder / "raw.tsv"], False),
        "mix, tokenised": ([folder / "pt", folder / "en"], True),
    }
    with cluster(folder) as (client, started):
        options = {"pair": "pt-en", "scheduler": client.scheduler.address}
        client.run(time_shard_functions)
        for tokenized in (True, False):
            project.align(*sides("low"), tokenized=tokenized, memory="50M", **options)

        def spent():
            inside = sum(client.run(shard_seconds).values())
            times = [sum(p.cpu_times()[:2]) for p in (psutil.Process(), *started)]
            return inside, times[0], times[1], times[2] + times[3] - inside

        def rows():
            for number, (name, (files, tokenized)) in enumerate(corpora.items()):
                before = spent()
                own = Project(folder, db=folder / f"{number}.duckdb")
                with weighing() as parts:
                    [outcome] = own.align(*files, tokenized=tokenized, **options)
                seconds = [now - then for now, then in zip(spent(), before, strict=True)]
                inside, here, scheduler, carrying = seconds
                # As if nothing overlapped, and the command and the scheduler had one core.
                wait = here + scheduler + (inside + carrying) / (MACHINES * CORES)
                hours = wait * PAIRS / outcome.counts["pairs aligned"] / 3600
                yield (
                    name, *(f"{s:.1f}" for s in seconds), f"{inside / sum(seconds):.0%}",
                    f"{sum(parts) / len(parts):.0%}", f"{hours:.1f}",
                )  # fmt: skip

        show(
            ("CPU s", "Shard functions", "The command", "Scheduler", "Workers' other work",
             "In shard functions", "Of the tables, sent with a task",
             f"Hours for {PAIRS:,} pairs on {MACHINES} machines of {CORES} cores"),
            rows(),
        )  # fmt: skip


class Killer(Reporter):
    """Kills a worker once a third of the shards are done."""

    def __init__(self, worker):
        self.worker = worker

    def progress(self, task, done, total=None):
        if task == "Aligning" and self.worker and 3 * done > total:
            self.worker.kill()
            self.worker = None


def killed(project):
    folder, everything = project.db.parent, "FROM entries ORDER BY id"
    lines = list(read_lines(EUROPARL))[:4000]
    (folder / "raw.tsv").write_text("\n".join(lines), "utf-8")
    project.align(folder / "raw.tsv", pair="pt-en", workers=1)
    with cluster(folder) as (client, started):
        killer = Killer(started[1])
        other = Project(folder, db=folder / "other.duckdb", reporter=killer)
        other.align(folder / "raw.tsv", pair="pt-en", scheduler=client.scheduler.address)
    alone = project.query(everything)
    row = len(alone), killer.worker is None, other.query(everything) == alone
    show(("Entries on one core", "A worker was killed", "The cluster's are the same"), [row])


if __name__ == "__main__":
    main(shares, killed)
