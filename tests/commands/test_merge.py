import gzip
import shutil
from pathlib import Path

from lexforge import Project

LOG = "SELECT uid, action, source, target, note, reviewer, decided_at FROM decisions ORDER BY uid"


def test_two_copies_end_the_same_whichever_way_they_are_merged(run, words, lexicon):
    shutil.copyfile("lexforge.duckdb", "other.duckdb")
    ours, theirs = Project(), Project(db="other.duckdb")
    ours.accept("avó", "granny", note="informal", reviewer="first")
    theirs.reject("avó", "granny", reviewer="second")
    theirs.accept("neto", "grandson", note="new", reviewer="second")
    theirs.reject("avô", "grandfather", reviewer="second")
    theirs.undo(reviewer="second")
    log, content = ours.query(LOG) + theirs.query(LOG), Path("other.duckdb").read_bytes()

    result = run("merge", "other.duckdb")
    assert "4 by second" in result.stdout and "Disputed pt-en entries: 1" in result.stderr
    assert Path("other.duckdb").read_bytes() == content
    assert "none" in run("merge", "other.duckdb").stdout
    run("merge", "lexforge.duckdb", "--db", "other.duckdb")
    assert ours.query(LOG) == theirs.query(LOG) == log
    entries = lexicon("status, note")
    assert entries == lexicon("status, note", "other.duckdb")
    assert entries["avó", "granny"] == ("rejected", "informal")
    assert entries["neto", "grandson"] == ("accepted", "new")
    assert entries["avô", "grandfather"] == ("candidate", "")


def test_a_slow_clock_does_not_put_a_decision_before_one_that_it_answers(words, monkeypatch):
    shutil.copyfile("lexforge.duckdb", "other.duckdb")
    ours, theirs = Project(), Project(db="other.duckdb")
    ours.accept("avó", "granny", reviewer="first")
    theirs.merge("lexforge.duckdb")
    monkeypatch.setattr("time.time_ns", lambda: 10**9)
    theirs.reject("avó", "granny", reviewer="second")
    ours.merge("other.duckdb")
    assert ours.query("SELECT source FROM lexicon WHERE status = 'rejected'") == [{"source": "avó"}]


def test_what_two_copies_of_a_format_1_store_share_is_not_doubled(run, root):
    content = gzip.decompress((root / "tests/release/format-1.duckdb.gz").read_bytes())
    for name in ("lexforge.duckdb", "old.duckdb"):
        Path(name).write_bytes(content)
    assert "none" in run("merge", "old.duckdb").stdout
    assert "4 by example" in run("merge", "old.duckdb", "--db", "new.duckdb").stdout
    assert Path("old.duckdb").read_bytes() == content


def test_only_another_store_can_be_merged(run, words):
    assert "is the store itself" in run("merge", "lexforge.duckdb", status=1).stderr
    assert "not a lexforge store" in run("merge", "words.tsv", status=1).stderr
    assert "no such store" in run("merge", "gone.duckdb", status=1).stderr
