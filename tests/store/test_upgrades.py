"""Stores that earlier releases wrote. Those in tests/release are never made again."""

import gzip
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from lexforge import Project

RELEASE = Path(__file__).parents[1] / "release"
OLD_CLIENT = Path(sys.prefix) / "duckdb-1.0"  # where .ci/run puts it
TABLES = ("lexicon", "entries", "evidence", "decisions", "sentences", "rules", "runs")


def unpacked(name):
    content = gzip.decompress((RELEASE / f"{name}.duckdb.gz").read_bytes())
    Path("lexforge.duckdb").write_bytes(content)
    return content


def tables(file, like=None):
    """Each table's columns and rows. `like` keeps to the columns of an earlier reading."""
    with duckdb.connect(file, read_only=True) as db:
        columns = {name: like[name][0] if like else db.table(name).columns for name in TABLES}
        return {
            name: (each, db.table(name).select(*each).order("ALL").fetchall())
            for name, each in columns.items()
        }


@pytest.mark.parametrize("name", ["format-1", "format-1-rewritten"])
def test_a_migration_keeps_every_value_and_the_old_file(run, name):
    content = unpacked(name)
    before = tables("lexforge.duckdb")
    assert "lexforge.format-1.duckdb is as it was" in run("stats").stderr
    assert tables("lexforge.duckdb", before) == before
    assert Path("lexforge.format-1.duckdb").read_bytes() == content


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.parametrize(
    "moment", ["connection.shutil.copyfileobj", "upgrades.names.resolve_decisions"]
)
def test_a_killed_migration_is_done_again(run, moment):
    content = unpacked("format-1")
    before = tables("lexforge.duckdb")
    script = (
        "import os, lexforge; from lexforge.store import connection, upgrades\n"
        f"{moment} = lambda *_: os.kill(os.getpid(), 9); lexforge.Project().stats()"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == -9
    run("stats")
    assert tables("lexforge.duckdb", before) == before
    assert Path("lexforge.format-1.duckdb").read_bytes() == content


def test_decisions_on_rewritten_glosses_hold_for_the_written_ones(run, lexicon):
    unpacked("format-1-rewritten")
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    shutil.copyfile(RELEASE / "rewritten.tsv", "corpus.tsv")
    run("align", "corpus.tsv")
    entries = lexicon("status, note")
    assert entries["amigo", "AMIG@"] == ("accepted", "both genders")
    assert entries["autocarro", "#BUS"] == ("rejected", "spelled")
    assert entries["gato", "GATO_1"] == ("rejected", "")
    for homonym in ("BANCO (jardim)", "BANCO (dinheiro)"):
        assert entries["banco", homonym] == ("accepted", "")
    assert not {target for _, target in entries} & {"AMIG", "BUS", "GATO-1", "BANCO"}
    assert "amigo → AMIG@" in run("lookup", "AMIG").stdout
    assert "banco → BANCO (jardim)" in run("lookup", "BANCO").stdout
    assert Project().concordance("GATO-1").total == 12
    assert Project().show_sign("BUS").gloss == "#BUS"
    assert "BANCO (dinheiro), BANCO (jardim)" in run("sign", "show", "BANCO", status=1).stderr
    run("review", "undo", "amigo", "AMIG", "--reviewer", "first")
    assert lexicon()["amigo", "AMIG@"] == "candidate"


@pytest.mark.skipif(not OLD_CLIENT.is_dir(), reason=f"DuckDB 1.0 is not in {OLD_CLIENT}")
@pytest.mark.parametrize("migrated", [True, False])
def test_duckdb_1_reads_every_table_and_view(run, migrated):
    if migrated:
        unpacked("format-1")
    run("align", RELEASE / "rewritten.tsv", "--tokenized")
    run("sign", "annotate", "CASA", "casa", "--note", "a building")
    script = """
import duckdb, json
db = duckdb.connect("lexforge.duckdb", read_only=True)
names = [name for (name,) in db.sql("SHOW TABLES").fetchall()]
print(json.dumps([duckdb.__version__, {n: len(db.sql(f"FROM {n}").fetchall()) for n in names}]))
"""
    environment = os.environ | {"PYTHONPATH": str(OLD_CLIENT)}
    read = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert read.returncode == 0, read.stderr
    version, counts = json.loads(read.stdout)
    assert version == "1.0.0" and counts["senses"] == 1
    assert counts == {name: len(Project().query(f"FROM {name}")) for name in counts}
