"""The store under kills, a full disk and rival writers, with real processes."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from lexforge import Project

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and rlimits")

# Runs a command again and again in forked children, which spares each the cost of starting. A
# child is killed at a chosen time after it opens the store for writing, the only time that matters.
KILLER = """
import json, os, shutil, signal, sys, threading
from lexforge.cli import cli
from lexforge.store import connection

command, delays = json.loads(sys.argv[1])
opened = connection._opened

def attempt(number, delay):
    def opening(path, write, *rest):
        if write and delay is not None:
            threading.Timer(delay, os.kill, (os.getpid(), signal.SIGKILL)).start()
        return opened(path, write, *rest)

    shutil.copyfile("lexforge.duckdb", f"{number}.duckdb")
    if not (child := os.fork()):
        connection._opened = opening
        try:
            cli([*command, "--db", f"{number}.duckdb"])
        except SystemExit as end:
            os._exit(end.code)
        finally:
            os._exit(70)
    print("status", os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)

for number, delay in enumerate(delays):
    attempt(number, delay)
"""

COMMANDS = [
    ("import", "more.tsv"),
    ("align", "other.tsv", "--analyser", "tokens"),
    ("expand",),
    ("triangulate", "--pivot", "es", "--filter", "none"),
    ("learn", "other.tsv", "--analyser", "tokens"),
    ("corpus", "terms", "other.tsv", "--analyser", "tokens"),
    ("review", "reject", "casa", "CASA"),
    ("review", "undo"),
    ("sign", "rename", "CASA", "LAR"),
    ("merge", "theirs.duckdb"),
    ("forget", "1"),
]


def lexforge(*args, **options):
    command = [sys.executable, "-m", "lexforge", *map(str, args)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)


def contents(file):
    project = Project(db=file)
    assert not project.query(
        """
        SELECT entry_id FROM evidence WHERE run_id NOT IN (SELECT id FROM runs)
        UNION ALL SELECT source FROM sentences WHERE run_id NOT IN (SELECT id FROM runs)
        UNION ALL SELECT kind FROM rules WHERE run_id NOT IN (SELECT id FROM runs)
        """
    )
    return [
        project.query(f"SELECT {columns} ORDER BY ALL")
        for columns in (
            "* FROM lexicon",
            "id, entry_id, action FROM decisions",
            "id, command FROM runs",
            "entry_id, score FROM evidence",
            "count(*) FROM sentences",
            "count(*) FROM rules",
        )
    ]


@pytest.fixture
def store(run, root):
    Path("words.tsv").write_text("casa\tCASA\ndoente\tDOENTE\ntrabalhar\tTRABALHAR\n")
    Path("more.tsv").write_text("".join(f"palavra{n}\tSINAL{n}\n" for n in range(3000)))
    Path("es-pt.tsv").write_text("enfermo\tdoente\nenfermo\tenfermo\n")
    shutil.copyfile(root / "parallel" / "sample.tsv", "other.tsv")
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    run("import", "words.tsv")
    run("import", "es-pt.tsv", "--pair", "es-pt")
    run("review", "accept", "doente", "DOENTE")
    run("review", "reject", "casa", "CASA", "--db", "theirs.duckdb")
    return Path("lexforge.duckdb")


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: " ".join(command[:2]))
def test_a_killed_command_leaves_all_of_its_work_or_none(store, command):
    chance = random.Random(str(command))
    delays = [None, 0.0, chance.uniform(0.02, 0.1), chance.uniform(0.1, 0.25)]
    result = subprocess.run(
        [sys.executable, "-c", KILLER, json.dumps([command, delays])],
        capture_output=True,
        text=True,
    )
    ends = [int(line[7:]) for line in result.stdout.splitlines() if line.startswith("status ")]
    assert ends[:2] == [0, -signal.SIGKILL], result.stderr
    before, after = contents(store), contents("0.duckdb")
    assert before != after
    for number in range(1, len(delays)):
        assert contents(f"{number}.duckdb") in (before, after)
        Project(db=f"{number}.duckdb").accept("lar", "CASA")


def with_room(size):
    """A limit on file size stands in for a full disk: writes past it fail."""

    def limit():
        import resource

        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return {"preexec_fn": limit, "env": os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}}


def test_a_full_disk_gets_a_message_and_loses_nothing(store):
    before = contents(store)
    for args in (("import", "more.tsv"), ("import", "more.tsv", "--db", "new.duckdb")):
        process = lexforge(*args, **with_room(20_000))
        message = process.communicate()[1]
        assert process.returncode == 1
        assert "room" in message and "Traceback" not in message
    assert contents(store) == before
    assert not list(Path().glob("*new.duckdb*"))


def test_rival_writers_all_get_through_even_to_a_new_store(run):
    writers = [lexforge("review", "accept", f"w{n}", "W", "--pair", "pt-en") for n in range(3)]
    messages = [writer.communicate()[1] for writer in writers]
    assert [writer.returncode for writer in writers] == [0, 0, 0], messages
    rows = Project().query("SELECT list(id ORDER BY id) AS ids FROM decisions")
    assert rows == [{"ids": [1, 2, 3]}]


@pytest.mark.parametrize("name", ["out.xlsx", "out.tsv", "out.parquet", "out.lift.gz"])
def test_an_export_onto_a_full_disk_gets_a_message_and_leaves_no_file(store, run, name):
    run("import", "more.tsv")
    process = lexforge("export", "-o", name, **with_room(5_000))
    message = process.communicate()[1]
    assert process.returncode == 1
    assert "room" in message and "Traceback" not in message
    assert not list(Path().glob("*out*"))


def test_a_killed_export_leaves_no_draft_and_older_drafts_are_cleared(store, run):
    script = (
        "import os; from lexforge.text.writing import writing_text\n"
        "with writing_text('out.tsv') as file: file.write('half'); print(os.getpid(), flush=True);"
        " os.kill(os.getpid(), 9)"
    )
    dead = int(subprocess.run([sys.executable, "-c", script], capture_output=True).stdout)
    assert sys.platform != "linux" or not list(Path().glob("*out*"))
    Path(f".old.tsv.{dead}.part").touch()
    Path(live := f".busy.tsv.{os.getppid()}.part").touch()
    run("export", "-o", "out.tsv")
    assert [file.name for file in Path().glob("*.part")] == [live]


def test_workers_end_with_a_killed_command(tmp_path):
    psutil = pytest.importorskip("psutil")
    script = (
        "import time; from lexforge.workers import Workers\n"
        "for _ in Workers(2).map(time.sleep, [0, 0, 60, 60, 60], processes=True): print(flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert len(children) >= 2

    def alive(child):
        with suppress(psutil.NoSuchProcess):
            return child.status() != psutil.STATUS_ZOMBIE

    for _ in range(300):
        time.sleep(0.1 * any(map(alive, children)))
    assert not any(map(alive, children))


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_ctrl_c_during_a_statement_gives_no_traceback_and_stores_nothing(store, stop):
    script = f"""
import os, signal, sys, threading
from lexforge.cli import main
from lexforge.store import runs
def slow(db, *arguments):
    db.execute("SET threads = 32")  # so that another thread gets the task
    threading.Timer(0.2, os.kill, (os.getpid(), signal.{stop})).start()
    db.execute("SELECT sum(hash(range)) FROM range(100000000000)").fetchall()
runs._refresh = slow
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.argv[1:] = ["import", "more.tsv"]
main()
"""
    before = contents(store)
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert done.stderr.split()[-1] == "Aborted!" and "Traceback" not in done.stderr
    assert contents(store) == before
