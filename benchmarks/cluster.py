"""`align` on a dask scheduler and two workers: processes on loopback, each in its own folder.

python benchmarks/cluster.py [shares] [killed]

Start-up is left out: every process has aligned a small corpus before anything is timed. The
extrapolation follows the line through one copy of a corpus and three.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import psutil
from alignment import EUROPARL, sides, write_mix
from distributed import Client
from measuring import main, show

from lexforge import Project, Reporter
from lexforge.align.model import Weights
from lexforge.align.sharding import passes
from lexforge.text.decoding import read_lines

COPIES = 3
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
    """The share of the table of word pairs that each bundle of an EM pass is sent."""
    plain, shares = passes._bundles, []

    def weighed(shards, size, tables):
        for bundle in plain(shards, size, tables):
            if isinstance(tables, Weights) and (whole := len(tables.words.table.values)):
                shares.append(len(bundle[2].words.table.values) / whole)
            yield bundle

    passes._bundles = weighed
    yield shares
    passes._bundles = plain


def write_raw(folder, copies):
    lines = list(read_lines(EUROPARL))
    (folder / "raw.tsv").write_text("\n".join(lines * copies), "utf-8")


def shares(project):
    folder = project.db.parent
    corpora = {
        "Europarl sample, analysed": (write_raw, ["raw.tsv"], False),
        "mix, tokenised": (write_mix, ["pt", "en"], True),
    }
    with cluster(folder) as (client, started):
        options = {"pair": "pt-en", "scheduler": client.scheduler.address}
        client.run(time_shard_functions)
        for tokenized in (True, False):
            project.align(*sides("low"), tokenized=tokenized, memory="50M", **options)

        def spent():
            inside = sum(client.run(shard_seconds).values())
            times = [sum(p.cpu_times()[:2]) for p in (psutil.Process(), *started)]
            return np.array((inside, times[0], times[1], times[2] + times[3] - inside))

        def rows():
            for name, (write, files, tokenized) in corpora.items():
                runs = []
                for copies in (1, COPIES):
                    write(folder, copies)
                    own = Project(folder, db=folder / f"{files[0]}{copies}.duckdb")
                    before = spent()
                    with weighing() as parts:
                        paths = (folder / file for file in files)
                        [outcome] = own.align(*paths, tokenized=tokenized, **options)
                    runs.append((outcome.counts["pairs aligned"], spent() - before))
                (few, less), (many, seconds) = runs
                inside, here, scheduler, carrying = (seconds - less) / (many - few) * PAIRS / 3600
                # As if nothing overlapped, and the command and the scheduler had one core.
                hours = here + scheduler + (inside + carrying) / (MACHINES * CORES)
                yield (
                    f"{name}, × {COPIES}", *(f"{s:.1f}" for s in seconds),
                    f"{seconds[0] / seconds.sum():.0%}", f"{seconds[0] / seconds[:2].sum():.0%}",
                    f"{np.mean(parts):.0%}", f"{inside + here:.0f}", f"{hours:.1f}",
                )  # fmt: skip

        show(
            ("CPU s", "Shard functions", "The command", "Scheduler", "Workers' other work",
             "In shard functions", "Without dask's own work", "Word pairs sent with a task",
             f"CPU hours for {PAIRS:,} pairs", f"Hours on {MACHINES} machines of {CORES} cores"),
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
