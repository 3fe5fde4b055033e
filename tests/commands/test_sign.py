import json
from pathlib import Path

import pytest

from lexforge import Project

CORPUS = [
    ("o gesto é novo", "GESTO NOVO"),
    ("o gesto é bonito", "GESTO BONITO"),
    ("vou explicar o gesto", "GESTO EXPLICAR"),
    ("vou explicar a casa", "CASA EXPLICAR"),
    ("vou explicar o livro", "LIVRO EXLICAR"),
    ("os gestos são novos", "GESTOS NOVO"),
    ("os gestos são bonitos", "GESTOS BONITO"),
    ("a casa é nova", "CASA NOVO"),
    ("o livro é bonito", "LIVRO BONITO"),
    ("a avó vê o avô", "AVÓ AVÔ VER"),
]


@pytest.fixture
def corpus(run):
    Path("lexforge.toml").write_text('pair = "pt-bzs"')
    Path("corpus.tsv").write_text("".join(f"{text}\t{glosses}\n" for text, glosses in CORPUS))
    run("align", "corpus.tsv")


@pytest.fixture
def dictionary(run):
    Path("lexforge.toml").write_text('pair = "en-ase"')
    rows = "bank\tBANK_1\nshore\tBANK_1\nedge\tBANK_1\ncoast\tCOAST\nbeach\tCOAST\n"
    Path("words.tsv").write_text(rows)
    run("import", "words.tsv")


def shown(run, gloss):
    return json.loads(run("sign", "show", gloss, "--format", "json").stdout)


def test_a_sign_is_shown_with_its_words_and_uses(run, corpus):
    text = run("sign", "show", "casa").stdout
    assert "CASA (bzs)" in text and "Uses in the corpora: 2" in text
    assert "corpus.tsv:8\n      a casa é nova\n      CASA NOVO" in text
    assert shown(run, "CASA")["entries"][0]["source"] == "casa"
    assert "Did you mean LIVRO" in run("sign", "show", "LIVRE", status=1).stderr
    assert "AVÓ, AVÔ" in run("sign", "show", "AVO", status=1).stderr


def test_doubts_propose_renames_and_leave_real_twins_apart(run, corpus):
    found = {doubt.gloss: doubt.proposed for doubt in Project().sign_doubts()}
    assert found == {"EXLICAR": "EXPLICAR", "GESTOS": "GESTO"}
    run("sign", "rename", "EXLICAR", "EXPLICAR")
    text = run("sign", "doubts").stdout
    assert "GESTOS" in text and "EXLICAR" not in text


def test_a_kept_name_is_no_doubt_after_a_rerun_or_in_a_colleagues_copy(run, corpus):
    def doubted(**where):
        return {doubt.gloss for doubt in Project(**where).sign_doubts()}

    Path("other.duckdb").write_bytes(Path("lexforge.duckdb").read_bytes())
    assert run("sign", "keep", "gestos").stdout == "GESTOS keeps its name\n"
    Path("corpus.tsv").write_text(Path("corpus.tsv").read_text() + "a casa\tCASA\n")
    run("align", "corpus.tsv")
    run("merge", "lexforge.duckdb", "--db", "other.duckdb")
    assert doubted() == doubted(db="other.duckdb") == {"EXLICAR"}
    assert "GESTOS" in run("review", "undo").stdout
    assert doubted() == {"EXLICAR", "GESTOS"}


def test_everything_follows_a_rename_through_a_rerun_until_it_is_undone(run, corpus, lexicon):
    run("review", "accept", "casa", "CASA", "--note", "seen")
    before, sign_id = lexicon("score, status, note"), shown(run, "CASA")["id"]
    run("sign", "rename", "CASA", "CASA (lar)")
    assert lexicon("score, status, note")["casa", "CASA (lar)"] == before["casa", "CASA"]
    original = Path("corpus.tsv").read_text()
    Path("corpus.tsv").write_text(original + "a casa é bonita\tCASA BONITO\n")
    run("align", "corpus.tsv")
    assert lexicon("status, note")["casa", "CASA (lar)"] == ("accepted", "seen")
    assert ("casa", "CASA") not in lexicon()
    sign = shown(run, "CASA")
    assert (sign["id"], sign["gloss"], sign["spellings"]) == (sign_id, "CASA (lar)", ["CASA"])
    assert sign["uses"] == Project().concordance("CASA (lar)").total == 3
    assert "hmm" in run("lookup", "casa").stdout
    assert Project().translate("a casa").text.endswith("CASA (lar)")
    assert "CASA (lar)" in run("export").stdout
    assert "rename undone" in run("review", "undo").stdout
    assert lexicon("status, note")["casa", "CASA"] == ("accepted", "seen")


def test_a_rename_onto_a_sign_merges_the_two_and_an_undo_parts_them(run, corpus):
    assert "merged into GESTO" in run("sign", "rename", "GESTOS", "GESTO").stderr
    assert shown(run, "GESTO")["uses"] == Project().concordance("GESTO").total == 5
    assert not Project().query("FROM lexicon WHERE target = 'GESTOS'")
    run("review", "undo")
    assert [shown(run, gloss)["uses"] for gloss in ("GESTO", "GESTOS")] == [3, 2]


def test_a_guess_still_rests_on_its_entry_after_a_rename(run, lexicon):
    Path("lexforge.toml").write_text('pair = "pt-bzs"')
    Path("words.tsv").write_text("casa\tCASA\n")
    Path("es-pt.tsv").write_text("hogar\tcasa\n")
    run("import", "words.tsv")
    run("import", "es-pt.tsv", "--pair", "es-pt")
    run("triangulate", "--pair", "es-bzs", "--pivot", "pt", "--filter", "none")
    run("sign", "rename", "CASA", "LAR")
    assert ("hogar", "LAR") in lexicon()
    run("review", "reject", "casa", "LAR")
    assert ("hogar", "LAR") not in lexicon()


def test_words_are_grouped_into_senses_which_a_merge_keeps_apart(run, dictionary):
    run("sign", "annotate", "BANK_1", "bank", "--note", "money")
    run("sign", "annotate", "BANK_1", "shore", "edge")
    run("sign", "annotate", "COAST", "coast", "--note", "sea")
    run("sign", "annotate", "BANK_1", "--note", "two hands")
    assert "Sense 1: money" in (text := run("sign", "show", "bank-1").stdout)
    assert "Note: two hands" in text
    run("sign", "rename", "COAST", "BANK_1")
    assert Project().query("SELECT gloss, number, words, note FROM senses ORDER BY number") == [
        {"gloss": "BANK_1", "number": 1, "words": ["bank"], "note": "money"},
        {"gloss": "BANK_1", "number": 2, "words": ["edge", "shore"], "note": ""},
        {"gloss": "BANK_1", "number": 3, "words": ["coast"], "note": "sea"},
    ]
    run("sign", "annotate", "BANK_1", "edge", "--sense", "0")
    assert shown(run, "BANK_1")["senses"][1]["words"] == ["shore"]


def test_a_sign_of_the_shipped_lexicon_can_be_renamed(run):
    run("sign", "rename", "CASA", "CASA_1")
    assert Project().translate("casa").text == "CASA_1"
    assert "CASA_1" in run("lookup", "casa").stdout


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (("rename", "COAST", "COAST"), "has that name already"),
        (("rename", "COAST", "()"), "needs a letter or a digit"),
        (("rename", "COAST", "BANK-1"), "is a spelling of the sign BANK_1"),
        (("rename", "COAST", "C" * 201), "at most 200"),
        (("rename", "RIVER", "COAST"), "has no sign RIVER"),
        (("annotate", "COAST", "bank"), "review accept"),
        (("annotate", "COAST", "--sense", "4", "--note", "x"), "has no sense 4"),
        (("show", "COAST", "--pair", "en-pt"), "has no sign language"),
    ],
)
def test_a_slip_is_explained_and_stores_nothing(run, dictionary, args, message):
    assert message in run("sign", *args, status=1).stderr
    assert not Project().query("FROM decisions")
