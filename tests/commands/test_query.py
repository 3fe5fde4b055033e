import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM entries",
        "SELECT 1; DROP TABLE decisions",
        "COPY lexicon TO 'out.csv'",
        "ATTACH 'out.csv' AS other",
        "SELEC",
        "",
    ],
)
def test_a_query_can_write_nothing(run, words, sql):
    before = Path("lexforge.duckdb").read_bytes()
    assert run("query", sql, status=1).stderr.startswith("Error: ")
    assert Path("lexforge.duckdb").read_bytes() == before
    assert not Path("out.csv").exists()


def test_query_output_is_safe_to_open_in_a_spreadsheet(run, words):
    result = run("query", "SELECT '=1+1' AS a, -2 AS b", "--format", "csv")
    assert result.stdout == "a,b\n'=1+1,-2\n"


def test_a_query_may_pivot(run, words):
    sql = "PIVOT lexicon ON status USING count(*) GROUP BY source_lang"
    assert json.loads(run("query", sql, "--format", "json").stdout) == [
        {"source_lang": "pt", "candidate": 4}
    ]
