import hashlib
import json
import sqlite3
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from lexforge import InputError, Project, StoreError
from lexforge.project.workspace import Workspace
from lexforge.store import schema

RELEASED_STEPS = {
    "001.sql": "bef2d326b0f14b06aeff605620ebd997ccf54f841f2a3a3087e6cb57e86416e6",
    "002.sql": "f5a8519c03b38b017967726dfba718675c39fedae329fa456cc1ea42afd58106",
}


def rows(run, sql, *options):
    return json.loads(run("query", sql, "--format", "json", *options).stdout)


def test_no_released_migration_is_edited_and_none_is_added_unannounced():
    found = {
        s.name: hashlib.sha256(s.read_text("utf-8").encode()).hexdigest() for s in schema.STEPS
    }
    assert found == RELEASED_STEPS


def test_every_table_and_view_explains_itself(run):
    run("review", "accept", "casa", "CASA")
    assert not rows(
        run,
        """
        SELECT table_name FROM duckdb_tables() WHERE comment IS NULL
        UNION ALL SELECT view_name FROM duckdb_views() WHERE NOT internal AND comment IS NULL
        UNION ALL SELECT column_name FROM duckdb_columns()
        WHERE NOT internal AND comment IS NULL
            AND table_name NOT IN (
                'entries', 'standing_decisions', 'current_decisions', 'sign_uses', 'sign_words',
                'sign_notes'
            )
        """,
    )


def test_older_duckdb_clients_can_open_the_store(run, tmp_path):
    run("review", "accept", "casa", "CASA")
    # Bytes 12 to 20 of the header hold the storage version, which is 64 for DuckDB 1.0.
    assert int.from_bytes((tmp_path / "lexforge.duckdb").read_bytes()[12:20], "little") == 64


def make_sqlite(path):
    with sqlite3.connect(path) as db:
        db.execute("CREATE TABLE words (word TEXT)")
    db.close()


def make_duckdb(path):
    with duckdb.connect(path) as db:
        db.execute("CREATE TABLE migrations AS SELECT 1 AS step")


@pytest.mark.parametrize(
    "make", [lambda p: p.write_text("casa\tCASA\n"), lambda p: p.touch(), make_sqlite, make_duckdb]
)
@pytest.mark.parametrize("command", [("stats",), ("review", "accept", "a", "A"), ("align",)])
def test_a_foreign_file_is_refused_untouched(run, tmp_path, make, command):
    make(file := tmp_path / "other.db")
    before = file.read_bytes()
    assert "other.db: is not a lexforge store" in run(*command, "--db", file, status=1).stderr
    assert file.read_bytes() == before
    assert list(tmp_path.iterdir()) == [file]


def test_a_newer_format_is_refused_untouched(run, tmp_path):
    run("review", "accept", "casa", "CASA")
    with duckdb.connect(file := tmp_path / "lexforge.duckdb") as db:
        db.execute("INSERT INTO migrations VALUES (99, 'lexforge', '9.0', '2030-01-01')")
    before = file.read_bytes()
    message = run("review", "undo", status=1).stderr
    assert "format 99" in message and "Upgrade lexforge" in message
    assert file.read_bytes() == before


def test_a_store_cut_short_gets_a_message(run, tmp_path):
    run("review", "accept", "casa", "CASA")
    file = tmp_path / "lexforge.duckdb"
    file.write_bytes(file.read_bytes()[:20_000])
    assert "lexforge.duckdb: cannot be read" in run("stats", status=1).stderr


def test_a_migration_and_its_record_happen_together_or_not_at_all(run, tmp_path, monkeypatch):
    run("review", "accept", "casa", "CASA")
    step, released = tmp_path / "next.sql", list(schema.STEPS)
    step.write_text("ALTER TABLE decisions ADD COLUMN place VARCHAR; SELECT error('half way');")
    monkeypatch.setattr(schema, "STEPS", [*released, step])
    with pytest.raises(duckdb.Error, match="half way"):
        run("stats")
    step.write_text("ALTER TABLE decisions ADD COLUMN place VARCHAR;")
    assert rows(run, "SELECT source, place FROM decisions") == [{"source": "casa", "place": None}]
    assert rows(run, "SELECT max(format) AS n FROM migrations") == [{"n": len(released) + 1}]


def test_a_lock_is_waited_for_and_then_its_holder_is_named(run, monkeypatch):
    run("review", "accept", "casa", "CASA")
    script = "import duckdb; db = duckdb.connect('lexforge.duckdb'); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        with monkeypatch.context() as patch:
            patch.setattr(Workspace, "lock_wait", 0.1)
            assert f"(PID {holder.pid})" in run("stats", status=1).stderr
        holder.stdin.write(b"\n")
        holder.stdin.flush()
        assert "1 accepted" in run("stats").stdout


def test_reading_makes_no_store(run, tmp_path):
    for command in (("stats",), ("query", "SELECT 1"), ("review", "undo"), ("forget", 1)):
        assert "no store here yet" in run(*command, status=1).stderr
    assert not list(tmp_path.iterdir())


def another_process_can_write():
    script = "import duckdb; duckdb.connect('lexforge.duckdb')"
    return subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_the_api_shares_a_notebooks_connection_and_keeps_its_lock(run, tmp_path):
    project = Project()
    project.accept("casa", "CASA")
    Path("words.tsv").write_text("gato\tGATO\n")
    with duckdb.connect("lexforge.duckdb") as notebook:
        assert project.lookup("casa").matches
        project.import_dictionary(tmp_path)
        project.accept("lar", "CASA")
        assert project.query("PIVOT lexicon ON status USING count(*) GROUP BY source_lang")
        for sql in ("DELETE FROM entries", "CREATE TABLE t (a INT)", "COPY lexicon TO 'a.csv'"):
            with pytest.raises(InputError, match="read-only"):
                project.query(sql)
        assert not another_process_can_write()
        assert notebook.sql("SELECT count(*) FROM lexicon").fetchall() == [(3,)]
        assert notebook.sql("FROM read_csv('words.tsv', header = false)").fetchall()
    assert another_process_can_write()


def test_a_connection_that_cannot_be_shared_is_named_and_keeps_its_lock(run):
    project = Project()
    project.accept("casa", "CASA")
    with duckdb.connect("lexforge.duckdb", read_only=True):
        assert project.lookup("casa").matches
        with pytest.raises(StoreError, match="already open in this program, read-only"):
            project.accept("lar", "CASA")
        assert not another_process_can_write()
    with duckdb.connect() as notebook:
        notebook.execute("ATTACH 'lexforge.duckdb' AS words")
        with pytest.raises(StoreError, match="already open in this program, attached"):
            project.lookup("casa")
        assert not another_process_can_write()


def test_the_log_of_a_deleted_store_is_set_aside(run, lexicon):
    run("review", "accept", "casa", "CASA")
    script = (
        "import duckdb, os; db = duckdb.connect('lexforge.duckdb');"
        "db.execute('INSERT INTO decisions FROM decisions'); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
    Path("lexforge.duckdb").unlink()
    assert "left by a store that is gone" in run("review", "accept", "gato", "GATO").stderr
    assert rows(run, "SELECT source FROM decisions") == [{"source": "gato"}]
    assert len(list(Path().glob("lexforge.duckdb.*.wal"))) == 1
