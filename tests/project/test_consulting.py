import json
from pathlib import Path

import pytest


@pytest.fixture
def words(run):
    Path("lexforge.toml").write_text('pair = "pt-en"')
    Path("words.tsv").write_text(
        "avô\tgrandfather\navó\tgrandmother\navó\tgranny\nd'água\t'; DROP TABLE entries; --\n"
    )
    run("import", "words.tsv")


def found(run, word, *options):
    matches = json.loads(run("lookup", word, "--format", "json", *options).stdout)["matches"]
    return {(match["entry"]["source"], match["entry"]["target"]) for match in matches}


def test_lookup_reads_both_ways_and_says_why(run, words):
    assert found(run, "Granny") == {("avó", "granny")}
    assert "words.tsv" in run("lookup", "granny").stdout


def test_accents_tell_words_apart_unless_none_are_typed(run, words):
    assert found(run, "avô") == {("avô", "grandfather")}
    assert found(run, "avo\u0302") == {("avô", "grandfather")}
    assert len(found(run, "avo")) == 3


def test_lookup_suggests_near_spellings(run, words):
    assert "Did you mean grandmother" in run("lookup", "grandmoter").stdout


def test_quotes_stay_text(run, words):
    run("review", "reject", "d'água", "'; DROP TABLE entries; --", "--note", "it's wrong")
    assert "note: it's wrong" in run("lookup", "d'água").stdout


def test_a_pair_is_reviewed_in_either_direction(run, words):
    run("review", "reject", "granny", "avó", "--pair", "en-pt")
    assert "4 entries" in (stats := run("stats").stdout) and "1 rejected" in stats
    assert "undone" in run("review", "undo", "avó", "granny").stdout
    assert "no decision" in run("review", "undo", status=1).stderr


def test_a_gloss_typed_in_lower_case_is_the_same_sign(run):
    run("review", "accept", "rainha", "MULHER REI", "--pair", "pt-psr")
    assert (
        run("review", "reject", "rainha", "mulher  rei").stdout == "rainha → MULHER REI: rejected\n"
    )
    assert "pt-lgp: 1 entries" in run("stats").stdout


def test_two_sign_languages_share_no_signs(run):
    run("review", "accept", "zaragatoa", "COTONETE", "--pair", "pt-lse")
    assert not found(run, "zaragatoa", "--pair", "pt-lgp")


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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('pair = "pt-en"\n\n[[corpus]]\nfil = "a"', ":4: unknown key 'fil'. Did you mean file?"),
        ('pair = "pt-en"\n[[corpus]]\nfile = 3', ":3: file cannot be 3"),
        ('pair = "portuguese-en"', ":1: 'portuguese' is not a language code"),
        ("\npair = pt-en", ":2: is not valid TOML"),
        ("", ": the file has no 'pair'"),
    ],
)
def test_a_mistake_in_the_project_file_is_placed(run, text, message):
    Path("lexforge.toml").write_text(text)
    assert f"lexforge.toml{message}" in run("stats", status=1).stderr
