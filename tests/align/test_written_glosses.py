"""A gloss is an identifier: `align` gives it back as someone wrote it."""

from itertools import permutations
from pathlib import Path

import pytest

from lexforge import Project

SIGNS = {
    "amigo": "AMIG@", "assento": "BANCO_1", "ele": "$INDEX1", "certo": "#OK", "fechar": "FECHAR2^",
    "finanças": "BANCO (dinheiro)", "parque": "BANCO (jardim)", "entrada": "ABRIR_PORTA",
}  # fmt: skip
WORDS = ("--pair", "pt-bzs", "--analyser", "tokens")


def write_corpus(path="corpus.tsv"):
    """Any two words in either order, so that a word's place says nothing of its gloss's."""
    rows = (
        f"{' '.join(words)}\t{' '.join(sorted(map(SIGNS.get, words)))}\n"
        for words in permutations(SIGNS, 2)
    )
    Path(path).write_text("".join(rows), "utf-8")


def usable(lexicon):
    return {pair for pair, score in lexicon("score").items() if score >= 0.5}


def test_symbols_digits_and_qualifiers_stay(run, lexicon):
    write_corpus()
    run("align", "corpus.tsv", *WORDS)
    assert usable(lexicon) == set(SIGNS.items())
    exported = run("export", "--pair", "pt-bzs").stdout
    assert all(f"\t{gloss}\t" in exported for gloss in SIGNS.values())


def test_two_spellings_are_one_sign_under_the_commoner(run, lexicon):
    write_corpus()
    with Path("corpus.tsv").open("a", encoding="utf-8") as file:
        file.write("entrada amigo\tAMIG@ ABRIR-PORTA\n")
    run("align", "corpus.tsv", *WORDS)
    assert {gloss for _, gloss in lexicon() if gloss.startswith("ABRIR")} == {"ABRIR_PORTA"}
    assert "ABRIR-PORTA" in run("concordance", "entrada", "--pair", "pt-bzs", "--limit", 99).stdout


def test_a_model_of_format_1_knows_the_glosses_that_it_learned_rewritten(run, lexicon):
    """That release saved the model from `write_corpus`, with AMIG, INDEX1 and one BANCO."""
    write_corpus()
    Path("few.tsv").write_text("amigo ele\tAMIG@ $INDEX1\ncerto fechar\tFECHAR2^ #OK\n")
    model = Path(__file__).with_name("format-1.model")
    run("align", "few.tsv", "--load-model", model, "--links", "out", *WORDS)
    assert Path("out").read_text().splitlines() == ["0-0 1-1", "0-1 1-0"]
    run("align", "corpus.tsv", "--load-model", model, *WORDS)
    assert usable(lexicon) == set(SIGNS.items())


def test_a_saved_model_knows_a_sign_by_another_spelling(run):
    write_corpus()
    run("align", "corpus.tsv", "--save-model", "model", *WORDS)
    Path("new.tsv").write_text("entrada assento\tBANCO-1 ABRIR-PORTA\n")
    run("align", "new.tsv", "--load-model", "model", "--links", "out", *WORDS)
    assert Path("out").read_text() == "0-1 1-0\n"


@pytest.fixture
def cases(shared):
    return shared.parent / "cases"


def glossed():
    return [row["target_words"] for row in Project().query("FROM sentences ORDER BY number")]


def test_a_corpus_and_its_signbank_name_one_sign(run, cases, lexicon):
    run("import", cases / "files/id-glosses-signbank.csv")
    run("align", cases / "elan/id-glosses.eaf", "--analyser", "tokens")
    assert set().union(*glossed()) >= {"BANCO_1", "ABRIR_PORTA", "$INDEX1", "#MAS", "FECHAR2^"}
    assert not {gloss for _, gloss in lexicon()} & {"BANCO-1", "INDEX1", "MAS", "FECHAR2"}


def test_an_annotation_with_spaces_is_one_sign(run, cases, lexicon):
    run("align", cases / "elan/spaces.eaf", "--pair", "en-ase")
    assert 'DCL:B"kite goes up, you know"' in (first := glossed()[0]) and len(first) == 3
    assert ("know", "KNOW") in lexicon()
