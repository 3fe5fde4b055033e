"""Portuguese to LGP with what is shipped. Expected glosses follow the PE2LGP paper, §2."""

import json
from pathlib import Path

import pytest

from lexforge import Project
from lexforge.formats.corpora.files import read_corpus
from lexforge.languages import Pair
from lexforge.text.glosses import gloss_words
from lexforge.text.sign_names import sign_key


def translated(run, text, *options):
    return run("translate", *options, text).stdout.strip()


def test_the_papers_example_needs_no_store_and_writes_no_file(run):
    found = translated(run, "A Diana perdeu o seu gatinho ontem.", "--order", "svo")
    assert found == "ONTEM DT(D-I-A-N-A) PERDER GATO PEQUENO SEU"
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("text", "glosses"),
    [
        ("O cão e o gato estão na rua.", "CÃO GATO RUA"),
        ("O Rui bebe café sem açúcar.", "DT(R-U-I) CAFÉ AÇÚCAR SEM BEBER"),
        ("O menino comeu a maçã.", "PASSADO MENINO MAÇÃ COMER"),
        ("O menino comerá a maçã.", "FUTURO MENINO MAÇÃ COMER"),
        ("O menino vai comer a maçã amanhã.", "AMANHÃ MENINO MAÇÃ COMER"),
        ("Os meus três filhos dormem.", "FILHO MEU TRÊS DORMIR"),
        ("Onde moras?", "{TU MORAR ONDE}(q)"),
        ("O pai não quer pão.", "PAI PÃO NÃO-QUERER (NÃO)"),
        ("O pai come mas não bebe.", "PAI COMER MAS BEBER (NÃO)"),
        ("A leoa vê a mesa.", "MULHER LEÃO MESA VER"),
        ("A mãe vê a galinha.", "MÃE GALINHA VER"),
        ("O vizinho tem um limão.", "VIZINHO LIMÃO TER"),
        ("O vizinho tem um carrão.", "VIZINHO CARRO GRANDE TER"),
        ("As crianças brincam.", "CRIANÇAS BRINCAR"),
        ("O Tom é o melhor.", "DT(T-O-M) MELHOR"),
        ("Temos 25 livros.", "NÓS LIVRO 25 TER"),
        ("O pai lê o livro quando a mãe bebe água.", "PAI LIVRO LER QUANDO MÃE ÁGUA BEBER"),
    ],
)
def test_the_grammars_phenomena(text, glosses):
    assert Project(db="none").translate(text).text == glosses


@pytest.mark.parametrize(
    ("order", "glosses"),
    [("sov", "PAI MEU PÃO COMER"), ("svo", "PAI MEU COMER PÃO"), ("source", "MEU PAI COMER PÃO")],
)
def test_orders(run, order, glosses):
    assert translated(run, "O meu pai come pão.", "--order", order) == glosses


def test_a_guess_is_marked_or_spelled(run):
    text = "O pai vê o ornitorrinco?"
    result = json.loads(translated(run, text, "--format", "json"))
    found = [(g["text"], g["unattested"], text[g["start"] : g["end"]]) for g in result["glosses"]]
    assert found == [
        ("PAI", False, "pai"), ("ORNITORRINCO", True, "ornitorrinco"), ("VER", False, "vê"),
    ]  # fmt: skip
    assert [(s["mark"], s["start"], s["end"]) for s in result["scopes"]] == [("q", 0, 3)]
    assert "UNATTESTED" in translated(run, text, "--explain")
    assert "DT(O-R-N-I-T-O-R-R-I-N-C-O)" in translated(run, text, "--unknown", "spell")


def test_decisions_override_what_is_shipped(run):
    run("review", "accept", "pão", "BROA")
    run("review", "reject", "pai", "PAI")
    run("review", "accept", "Rui", "NG(Rui)")
    assert translated(run, "O pai come pão.") == "DT(P-A-I) BROA COMER"
    assert translated(run, "O Rui dorme.") == "NG(Rui) DORMIR"


def test_the_longest_match_and_the_part_of_speech_decide(run):
    rows = ["casa de banho\tWC\tNOUN", "jantar\tREFEIÇÃO\tNOUN", "jantar\tCOMER-NOITE\tVERB"]
    Path("words.tsv").write_text("source\ttarget\tpos\n" + "\n".join(rows), "utf-8")
    run("import", "words.tsv")
    assert translated(run, "A casa de banho é grande.") == "WC GRANDE"
    assert translated(run, "O pai quer jantar.") == "PAI COMER-NOITE QUERER"
    assert translated(run, "O jantar é bom.") == "REFEIÇÃO BOM"


def test_each_line_of_input_gives_one_line(run):
    assert run("translate", input="Pão.\n\n...\nÁgua. Casa.\n").stdout == "PÃO\n\n\nÁGUA CASA\n"


def test_the_shipped_lexicon_names_nobody_and_attests_the_samples(root):
    text = (root / "lexicons/pt-lgp.tsv").read_text("utf-8")
    assert "NG(" not in text and "DT(" not in text and "\tpivot" not in text
    signs = {
        sign for row in text.splitlines() if "\t" in row for sign in row.split("\t")[3].split()
    }
    for name in ("sample.tsv", "sample.eaf"):
        corpus = read_corpus([root / "parallel" / name], Pair("pt", "lgp"))
        used = {sign for segment in corpus for sign in gloss_words(segment.target)}
        used = {sign_key(sign) for sign in used if not sign.startswith("DT(")}
        assert used <= set(map(sign_key, signs))
