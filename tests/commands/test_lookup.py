import json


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


def test_two_sign_languages_share_no_signs(run):
    run("review", "accept", "zaragatoa", "COTONETE", "--pair", "pt-lse")
    assert not found(run, "zaragatoa", "--pair", "pt-lgp")
