"""Which of a word's signs is chosen, and what a reviewer's word counts for."""

import json
from pathlib import Path

import numpy as np
import pytest

from lexforge import Project
from lexforge.languages import Pair
from lexforge.meaning.encoder import Encoder, unit
from lexforge.project.workspace import writing
from lexforge.records import Decision
from lexforge.store.review import decisions


def imported(run, rows, header="pt\tlgp\tnote"):
    Path("signs.tsv").write_text(f"{header}\n{rows}", "utf-8")
    run("import", "signs.tsv")


def glosses(run, text, *options):
    found = json.loads(run("translate", "--format", "json", *options, text).stdout)
    return {gloss["source"]: gloss for gloss in found["glosses"]}


def correct(text, line, reviewer="ana"):
    with writing(Project()) as db:
        decision = Decision(Pair("pt", "lgp"), text, line, "translation", reviewer=reviewer)
        decisions.decide(db, [decision])


BANKS = "banco\tBANCO_1\tonde se guarda dinheiro\nbanco\tBANCO_2\tassento de jardim\n"


def test_a_note_chooses_the_sense_and_the_other_is_an_alternative(run):
    imported(run, BANKS)
    seat = glosses(run, "Vi um banco nos jardins.")["banco"]
    assert seat["text"] == "BANCO_2"
    other = seat["alternatives"][0]
    assert (other["text"], other["note"]) == ("BANCO_1", "onde se guarda dinheiro")
    assert other["probability"] < 0.2
    shown = run("translate", "--explain", "O banco tem dinheiro.").stdout
    assert "BANCO_1 DINHEIRO" in shown
    assert "described by dinheiro" in shown
    assert "or BANCO_2" in shown


def test_a_signs_other_words_choose_the_sense(run):
    imported(run, "manga\tM1\nfruta\tM1\nmanga\tM2\ncamisa\tM2\n", "pt\tlgp")
    assert glosses(run, "A manga é uma fruta.")["manga"]["text"] == "M1"
    assert glosses(run, "A camisa tem uma manga.")["manga"]["text"] == "M2"


def test_a_word_that_is_only_near_a_note_chooses_too(run):
    imported(run, "rato\tRATO_1\tanimal\nrato\tRATO_2\tde computador\n")
    assert glosses(run, "Comprei um teclado e um rato.")["rato"]["text"] == "RATO_2"
    assert glosses(run, "O cão viu um rato.")["rato"]["text"] == "RATO_1"


def test_with_nothing_to_go_by_the_choice_is_reported_as_a_doubt(run):
    imported(run, "zorba\tZORBA_1\nzorba\tZORBA_2\n", "pt\tlgp")
    assert "line 1: ZORBA_1 or ZORBA_2 for «zorba»" in run("translate", "Vi a zorba.").stderr


def test_an_encoder_compares_the_whole_sentence(run, monkeypatch):
    def compute(self, texts):
        seated = [any(word in text for word in ("xpto", "assento")) for text in texts]
        return unit(np.array([[each, not each] for each in seated]))

    monkeypatch.setattr(Encoder, "compute", compute)
    imported(run, BANKS)
    for word, sign in (("xpto", "BANCO_2"), ("abcd", "BANCO_1")):
        found = glosses(run, f"O banco tem um {word}.", "--encoder", "made/up")["banco"]
        assert found["text"] == sign


@pytest.mark.parametrize(
    "text", ["Tenho menos dinheiro.", "Ele come menos.", "Vinte menos cinco são quinze."]
)
def test_an_accepted_entry_is_used_whatever_the_tagger_makes_of_the_word(run, text):
    run("review", "accept", "menos", "MENOS-X")
    assert "MENOS-X" in run("translate", text).stdout.split()


def test_a_name_met_once_is_still_spelled(run):
    Path("a.tsv").write_text("A Marta Nogueira escreveu um livro.\tMARTA NOGUEIRA LIVRO ESCREVER\n")
    run("align", "a.tsv")
    assert run("translate", "A Marta dorme.").stdout == "DT(M-A-R-T-A) DORMIR\n"


def test_a_corrected_sentence_is_given_also_among_others_and_follows_a_rename(run):
    imported(run, "gato\tGATO\ncão\tCÃO\n", "pt\tlgp")
    correct("Onde está o gato?", "{GATO LUGAR QUAL}(q)")
    assert run("translate", "onde está  o gato?").stdout == "{GATO LUGAR QUAL}(q)\n"
    run("sign", "rename", "GATO", "FELINO")
    result = Project().translate("O gato dorme. Onde está o gato?")
    assert result.text == "FELINO DORMIR {FELINO LUGAR QUAL}(q)"
    assert result.glosses[2].explanation == "from the corrected translation by ana"
    assert [(scope.mark, scope.start, scope.end) for scope in result.scopes] == [("q", 2, 5)]
    assert "LUGAR" not in run("translate", "Onde está o cão?").stdout


def test_the_shipped_lexicon_and_the_grammar_follow_a_rename(run):
    imported(run, "mulher\tMULHER\n", "pt\tlgp")
    run("sign", "rename", "MULHER", "FEMININO")
    assert run("translate", "A leoa dorme.").stdout == "FEMININO LEÃO DORMIR\n"
