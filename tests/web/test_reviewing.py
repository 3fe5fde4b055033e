"""The queue, teams, and the pages of signs."""

import time
from pathlib import Path

import pytest

from lexforge import Project
from lexforge.languages import Pair
from lexforge.project.runs import record
from lexforge.records import Evidence, Run, entry_id

PAIR = Pair("pt", "lgp")


def queue(visitor, **filters):
    items = visitor.read("/review", "//nav[@class='card queue']//li/a/span[1]", **filters)
    return [item.replace(" → ", " ") for item in items]


@pytest.fixture
def rows(run, visitor):
    """A reviewer of a store that has these entries."""

    Path("lexforge.toml").write_text('pair = "pt-lgp"\n')
    Path("lexicons").mkdir()
    Path("lexicons/pt-lgp.tsv").write_text("source\ttarget\nsol\tSOL\n")  # in place of the shipped

    def rows(*entries):
        evidence = [
            Evidence(*words.split(), "hmm", score, pos=pos, frequency=20, details={"count": links})
            for words, score, pos, links in entries
        ]
        record(Project(), Run("align", PAIR, "made-up"), evidence)
        return visitor(Project(), "Ana")

    return rows


def test_common_doubtful_content_words_come_first(rows):
    ana = rows(
        ("para PARA", 0.6, "ADP", 9), ("e DT(E)", 0.6, "", 9), ("dizer FALAR", 0.6, "VERB", 9),
        ("tempo HORA", 0.99, "NOUN", 9), ("alambique GARRAFA", 0.6, "NOUN", 9),
        ("lado LADO", 0.6, "NOUN", 9),
    )  # fmt: skip
    assert queue(ana)[:2] == ["dizer FALAR", "alambique GARRAFA"]


def test_an_entry_that_others_rest_on_comes_sooner(rows):
    ana = rows(("cadeira BANCO", 0.6, "NOUN", 3), ("janela PORTA", 0.6, "NOUN", 3))
    source, target = queue(ana)[1].split()
    parents = (entry_id(PAIR, source, target),)
    inferred = [Evidence(f"zz{n}", target, "synonym", 0.2, parents=parents) for n in range(9)]
    record(Project(), Run("expand", PAIR, "expand"), inferred)
    assert queue(ana)[0] == f"{source} {target}"
    assert "9 other words rest on this entry" in ana.read("/review")[0]


@pytest.fixture
def banks(rows):
    return rows(
        ("banco BANCO_1", 0.7, "NOUN", 12), ("banco BANCO_2", 0.4, "NOUN", 3),
        ("banco RUA", 0.2, "NOUN", 1), ("dizer FALAR", 0.6, "VERB", 5),
        ("casa LAR", 0.6, "NOUN", 1),
    )  # fmt: skip


def test_filters_by_word_class_and_by_links(banks):
    assert queue(banks, **{"class": "VERB"}) == ["dizer FALAR"]
    assert set(queue(banks, min_links=3, max_links=5)) == {"banco BANCO_2", "dizer FALAR"}


def test_rivals_are_shown_together_and_one_is_chosen_in_one_act(banks, lexicon):
    listed = [text.split()[0] for text in banks.read("/review", "//*[@class='what']", view="list")]
    assert listed[listed.index("banco") :][:3] == ["banco"] * 3
    card = banks.page("/review", source="banco", target="BANCO_1")
    assert banks.texts(card, "//*[@class='what']") == ["BANCO_1", "BANCO_2", "RUA"]
    after = banks.press(card, "Only BANCO_1")
    statuses = [lexicon()["banco", sign] for sign in ("BANCO_1", "BANCO_2", "RUA")]
    assert statuses == ["accepted", "rejected", "rejected"]
    assert sorted(queue(banks)) == ["casa LAR", "dizer FALAR"]
    banks.press(after, "Undo")
    assert set(lexicon().values()) == {"candidate"} and len(queue(banks)) == 5


def test_bulk_decisions_have_one_undo(banks, lexicon):
    tree = banks.page("/review", view="list")
    assert "Tick from 1" in banks.texts(banks.press(tree, "Reject ticked"))[0]
    tree = banks.press(tree, "Reject ticked", entry=tree.xpath("//input[@name='entry']/@value")[:4])
    assert banks.texts(tree, "//aside/p") == ["Rejected 4 entries"]
    assert list(lexicon().values()).count("rejected") == 4
    banks.press(tree, "Undo")
    assert set(lexicon().values()) == {"candidate"}


def test_skips_outlive_the_server_and_are_each_reviewers_own(banks, visitor):
    first = queue(banks)[0]
    banks.press(banks.page("/review"), "Skip")
    ana, rui = visitor(Project(), "Ana"), visitor(Project(), "Rui")
    assert first not in queue(ana) and queue(ana, skipped=1) == [first] == queue(rui)[:1]
    ana.press(ana.page("/review", skipped=1), "Put all back")
    assert queue(ana)[0] == first


def test_deciding_against_a_colleague_shows_their_word_first(ana, project, visitor, lexicon):
    ana.decide("accept", "casa", "CASA", note="vi na aula")
    rui = visitor(project, "Rui Gonçalves")
    asked = rui.press(rui.page("/entry", source="casa", target="CASA"), "Reject")
    assert "Ana accepted it" in rui.texts(asked)[0] and "vi na aula" in rui.texts(asked)[0]
    assert lexicon()["casa", "CASA"] == "accepted"
    rui.press(asked, "Decide anyway", note="é outro gesto")
    assert lexicon()["casa", "CASA"] == "rejected"
    signed = project.query("SELECT reviewer FROM decisions ORDER BY id")
    assert [row["reviewer"] for row in signed] == ["Ana", "Rui Gonçalves"]
    disputes = ana.page("/disputes")
    for said in ("Ana accepted it", "Rui Gonçalves rejected it", "é outro gesto"):
        assert said in ana.texts(disputes)[0]
    assert "No entry is disputed" in ana.texts(ana.press(disputes, "Reject"))[0]


def test_undo_takes_back_the_act_that_it_names_and_only_ones_own(ana, project, visitor, lexicon):
    rui = visitor(project, "Rui")
    tab = ana.press(ana.page("/entry", source="casa", target="CASA"), "Accept")
    ana.decide("accept", "gato", "GATO")
    rui.decide("accept", "peixe", "PEIXE")
    assert "nothing of yours to undo" in rui.texts(rui.press(tab, "Undo"))[0]
    assert ana.texts(ana.press(tab, "Undo"), "//aside/p") == ["Undone: Accepted casa → CASA"]
    assert "nothing of yours to undo" in ana.texts(ana.press(tab, "Undo"))[0]
    assert {s for (s, _), status in lexicon().items() if status == "accepted"} == {"gato", "peixe"}
    ana.decide("undo")
    assert {s for (s, _), status in lexicon().items() if status == "accepted"} == {"peixe"}


@pytest.mark.parametrize("gloss", ["AMIG@", "$INDEX1", "#OK", "BANCO (jardim)", "BANCO_1"])
def test_a_gloss_is_stored_and_shown_as_written(ana, lexicon, gloss):
    tree = ana.press(ana.page("/entry"), "Add entry", source="zzz", target=gloss)
    assert ana.texts(tree, "//h1") == [f"zzz → {gloss}"] and ("zzz", gloss) in lexicon()
    [address] = tree.xpath("//a[@aria-keyshortcuts='G']/@href")
    assert ana.read(address, "//h1") == [gloss]


def test_a_sign_is_renamed_merged_and_parted(ana, lexicon):
    tree = ana.press(ana.page("/sign", gloss="GATO"), "Rename", name="GATO_1")
    assert ana.texts(tree, "//h1") == ["GATO_1"] and "Renamed GATO → GATO_1" in ana.texts(tree)[0]
    asked = ana.press(tree, "Rename", name="PEIXE")
    assert "PEIXE is a sign already" in ana.texts(asked)[0] and ("gato", "GATO_1") in lexicon()
    merged = ana.press(asked, "Merge")
    assert {"gato", "peixe"} <= set(ana.texts(merged, "//*[@class='what']/a"))
    assert ana.texts(ana.press(merged, "Undo"), "//h1") == ["GATO_1"]
    assert ("gato", "GATO_1") in lexicon() and ("gato", "PEIXE") not in lexicon()


def test_a_word_moves_between_senses(ana, project):
    def senses():
        rows = project.query("SELECT words, note FROM senses WHERE gloss = 'CASA' ORDER BY number")
        return [(sorted(row["words"]), row["note"]) for row in rows]

    project.accept("lar", "CASA")
    tree = ana.press(ana.page("/sign", gloss="CASA"), "Move", word="casa", sense="")
    tree = ana.press(tree, "Move", word="lar", sense="")
    assert senses() == [(["casa"], ""), (["lar"], "")]
    ana.press(tree, "Move", word="lar", sense="1")
    ana.decide("sign note", gloss="CASA", sense="1", note="onde se mora")
    assert senses() == [(["casa", "lar"], "onde se mora")]
    assert "Sense 1: onde se mora" in ana.read("/sign", "//h3", gloss="CASA")


def test_a_likely_duplicate_is_listed_and_merged(rows, lexicon):
    ana = rows(("explicar EXPLICAR", 0.9, "VERB", 9), ("explicar EXLICAR", 0.3, "VERB", 1))
    deadline = time.monotonic() + 60
    while (tree := ana.page("/duplicates")).xpath("//*[@data-refresh]"):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    [line] = ana.texts(tree, "//main//li")
    assert line.startswith("EXLICAR") and "EXPLICAR" in line
    button, keep = ana.texts(tree, "//main//li//button")
    assert not ana.press(tree, keep).xpath("//main//li//button")
    ana.decide("undo")
    assert ana.texts(ana.page("/duplicates"), "//main//li") == [line]
    assert "No sign looks like a duplicate" in ana.texts(ana.press(tree, button))[0]
    assert list(lexicon()) == [("explicar", "EXPLICAR")]
