"""The examples are those of Gamallo's paper, with contexts written for them."""

import json
import zlib
from pathlib import Path

import numpy as np
import pytest

from lexforge import Project
from lexforge.meaning.encoder import Encoder

EN_ES = """answer contestar VERB; answer responder VERB; headline titular NOUN; holder titular NOUN;
question pregunta NOUN; letter carta NOUN; decision decisión NOUN; read leer VERB; pay pagar VERB;
big grande ADJ"""
ES_PT = """contestar contestar VERB; contestar responder VERB; responder responder VERB;
titular manchete NOUN; titular titular NOUN; pregunta pergunta NOUN; carta carta NOUN;
decisión decisão NOUN; leer ler VERB; pagar pagar VERB; grande grande ADJ"""
OBJECTS = {
    "en": "answer question; answer question; answer letter;"
    " read headline; read decision; pay holder",
    "pt": "responder pergunta; responder carta; contestar decisão; ler manchete; pagar titular",
}
RIGHT = {("answer", "responder"), ("headline", "manchete"), ("holder", "titular")}
WRONG = {("answer", "contestar"), ("headline", "titular"), ("holder", "manchete")}
ACROSS = ("triangulate", "--pair", "en-pt", "--pivot", "es")
CORPORA = ("--corpus", "en=en.conllu", "--corpus", "pt=pt.conllu")


def dictionary(run, pair, rows):
    lines = ("\t".join(row.split()) + "\n" for row in ["source target pos", *rows.split(";")])
    Path(f"{pair}.tsv").write_text("".join(lines), "utf-8")
    run("import", f"{pair}.tsv", "--pair", pair)


@pytest.fixture
def write(conllu):
    def write(name, objects):
        clauses = ("{}//VERB/0/root {}//NOUN/1/obj".format(*c.split()) for c in objects.split(";"))
        Path(name).write_text("".join(map(conllu, clauses)), "utf-8")

    return write


@pytest.fixture
def legs(run, write):
    dictionary(run, "en-es", EN_ES)
    dictionary(run, "es-pt", ES_PT)
    for language, objects in OBJECTS.items():
        write(f"{language}.conllu", objects)


def crossed():
    rows = Project().query("SELECT * FROM evidence WHERE method = 'pivot'")
    return {(row["source"], row["target"]): row for row in rows}


def test_dice_keeps_the_papers_right_pairs_and_says_why_the_others_failed(run, legs):
    summary = run(*ACROSS, *CORPORA, "--filter", "dice").stderr
    found = crossed()
    assert {pair for pair in found if found[pair]["score"] < 0.5} == WRONG
    assert all("no context in common" in found[pair]["reason"] for pair in WRONG)
    assert "unambiguous: 6" in summary and "ambiguous: 6" in summary
    # The counts are (2, 1) and (1, 1), so Dice is 2 × 2 / (3 + 2).
    assert json.loads(found["answer", "responder"]["details"])["dice"] == 0.8


def test_several_corpora_give_the_union_of_their_validations(run, legs, write):
    write("pt.conllu", "responder pergunta")
    write("more.conllu", "ler manchete")
    result = run(*ACROSS, *CORPORA, "--corpus", "pt=more.conllu", "--filter", "dice")
    kept = {pair for pair, row in crossed().items() if row["score"] >= 0.5}
    assert kept & (RIGHT | WRONG) == {("answer", "responder"), ("headline", "manchete")}
    assert "2 (33%)" in result.stderr.splitlines()[-1]


def test_the_combined_score_prefers_the_right_pairs(run, legs):
    run(*ACROSS, *CORPORA)
    scores = {pair: row["score"] for pair, row in crossed().items()}
    assert min(scores[pair] for pair in RIGHT) >= 0.5 > max(scores[pair] for pair in WRONG)


def test_a_second_pivot_settles_what_one_leaves_open_and_needs_no_corpus(run, legs):
    assert "Contexts were not used" in run(*ACROSS).stderr
    before = crossed()["headline", "manchete"]["score"]
    dictionary(run, "fr-en", "manchette headline NOUN")
    dictionary(run, "pt-fr", "manchete manchette NOUN")
    run(*ACROSS, "--pivot", "fr")
    after = crossed()["headline", "manchete"]
    assert after["score"] > max(before, 0.5) and "the pivot languages agree" in after["reason"]


def test_words_cross_only_within_a_part_of_speech(run):
    dictionary(run, "en-es", "wine vino NOUN")
    dictionary(run, "es-pt", "vino vinho NOUN; vino veio VERB")
    run(*ACROSS)
    assert crossed().keys() == {("wine", "vinho")}


def test_a_missing_leg_names_the_pair_and_the_pivots_that_would_do(run, legs):
    error = run("triangulate", "--pair", "en-pt", "--pivot", "fr", status=1).stderr
    assert "--pair en-fr" in error and "available for en-pt: es" in error


def test_the_sample_goes_there_and_back_and_filters_false_friends(run):
    run("align")
    run("triangulate", "--pivot", "es")
    scores = {pair: row["score"] for pair, row in crossed().items()}
    assert min(scores["enfermo", "DOENTE"], scores["película", "FILME"]) >= 0.5
    assert max(scores["quadra", "MAÇÃ"], scores["coração", "COR"]) < 0.5
    run("review", "reject", "doente", "DOENTE")
    assert not Project().query("FROM lexicon WHERE source = 'enfermo' AND target = 'DOENTE'")


def test_spanish_reaches_lgp_through_portuguese(run):
    run("triangulate", "--pair", "es-lgp", "--pivot", "pt")
    assert crossed()["ventana", "JANELA"]["score"] >= 0.5


@pytest.fixture
def bilingual(monkeypatch):
    """An encoder that knows the right pairs, and takes any other two words for unrelated."""
    same = {target: source for source, target in RIGHT}

    def compute(self, texts):
        words = (text.split()[-1] for text in texts)
        seeds = (zlib.crc32(same.get(word, word).encode()) for word in words)
        return np.array([np.random.default_rng(seed).normal(size=64) for seed in seeds])

    monkeypatch.setattr(Encoder, "compute", compute)


def test_an_encoder_tells_the_right_pairs_with_no_corpus(run, legs, bilingual):
    run(*ACROSS)
    assert crossed()["headline", "manchete"]["score"] < 0.5
    Path("lexforge.toml").write_text('pair = "en-pt"\nencoder = "made/up-for-pivots"\n')
    run(*ACROSS)
    found = crossed()
    assert min(found[p]["score"] for p in RIGHT) >= 0.5 > max(found[p]["score"] for p in WRONG)
    assert "near in meaning" in found["headline", "manchete"]["reason"]
    assert "another candidate is nearer" in found["headline", "titular"]["reason"]
    run(*ACROSS, "--encoder", "none")
    assert crossed()["headline", "manchete"]["score"] < 0.5
    assert "not used" in run(*ACROSS, "--filter", "none", "--encoder", "made/up").stderr
