"""Several reviewers' sheets, old sheets, and sheets from before a rename."""

import csv
from pathlib import Path

import pytest

from lexforge import Project

WORDS = "banco\tBANCO_1\tn\ncasa\tCASA\tn\ngato\tGATO\tn\nrei\tREI\tn\n"
# As the release of format 1 exported WORDS, once `casa` had been accepted.
FORMAT_1 = """\
id,source,pos,target,score,methods,status,note,reason,frequency,exported_as
e30c5395d49cff716,banco,NOUN,BANCO-1,0.95,import,candidate,,listed in a.tsv,0,
e820ae428fb3184db,casa,NOUN,CASA,0.95,import,accepted,vista na aula,,0,accepted 712fde18
ea40cb89309554689,gato,NOUN,GATO,0.95,import,candidate,,listed in a.tsv,0,
eeb42a1af48c09c38,rei,NOUN,REI,0.95,import,candidate,,listed in a.tsv,0,
"""


@pytest.fixture
def project(run):
    Path("a.tsv").write_text(WORDS, "utf-8")
    project = Project()
    project.import_dictionary("a.tsv")
    project.accept("casa", "CASA", note="vista na aula", reviewer="eva")
    project.export("sheet.csv")
    return project


def send(project, name="rev.csv", reviewer=None, without=(), **edits):
    """Import the exported sheet with some cells changed, and give the preview."""
    with Path("sheet.csv").open(encoding="utf-8-sig") as file:
        rows = [row | edits.get(row["source"], {}) for row in csv.DictReader(file)]
    Path(name).parent.mkdir(exist_ok=True)
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(
            file, [c for c in rows[0] if c not in without], extrasaction="ignore"
        )
        writer.writeheader()
        writer.writerows(rows)
    shown = []
    project.import_dictionary(name, reviewer=reviewer, confirm=lambda c: not shown.extend(c))
    return [(change.action, change.source) for change in shown]


def disputes(project):
    return {
        c.entry.source: [(d.reviewer, d.action) for d in c.decisions] for c in project.conflicts()
    }


@pytest.mark.parametrize("second", ["rev.csv", "rui/rev.csv"])
def test_two_sheets_of_one_name_are_two_reviewers(project, lexicon, second):
    first = {"banco": {"status": "accepted", "note": "certo"}, "gato": {"status": "accepted"}}
    send(project, **first)
    shown = send(project, second, gato={"status": "rejected"}, rei={"note": "ver", "pos": "ADJ"})
    assert shown == [("reject", "gato"), ("note", "rei")]
    expected = {
        ("banco", "BANCO_1"): ("accepted", "certo", "NOUN"),
        ("casa", "CASA"): ("accepted", "vista na aula", "NOUN"),
        ("gato", "GATO"): ("rejected", "", "NOUN"),
        ("rei", "REI"): ("candidate", "ver", "ADJ"),
    }
    assert lexicon("status, note, pos") == expected
    assert disputes(project) == {
        "gato": [("file rev.csv", "accept"), ("file rev.csv (2)", "reject")]
    }
    assert send(project, **first) == []
    assert lexicon("status, note, pos") == expected


def test_a_named_reviewer_may_agree_and_may_think_again(project):
    send(project, reviewer="ana", gato={"status": "accepted"})
    assert send(project, reviewer="rui", gato={"status": "accepted"}) == [("accept", "gato")]
    send(project, reviewer="ana", gato={"status": "rejected"})
    assert disputes(project) == {"gato": [("rui", "accept"), ("ana", "reject")]}


def test_a_sheet_that_loses_to_a_later_decision_is_still_heard(project, lexicon):
    project.reject("gato", "GATO", reviewer="eva")
    assert send(project, reviewer="ana", gato={"status": "accepted"}) == [("conflict", "gato")]
    assert lexicon()["gato", "GATO"] == "rejected"
    assert disputes(project) == {"gato": [("ana", "accept"), ("eva", "reject")]}


@pytest.mark.parametrize("without", [(), ("exported_as",)])
def test_rows_left_alone_bring_back_nothing(project, lexicon, without):
    project.reject("casa", "CASA", note="afinal não", reviewer="eva")
    Path("a.tsv").write_text(WORDS.replace("rei\tREI\tn", "rio\tRIO\tn"), "utf-8")
    project.import_dictionary("a.tsv")
    before = lexicon("status, note")
    send(project, without=without, gato={"status": "accepted"})
    assert lexicon("status, note") == before | {("gato", "GATO"): ("accepted", "")}


def test_a_row_left_alone_does_not_redo_what_was_undone(project, lexicon):
    project.undo(reviewer="eva")
    assert send(project) == []
    assert lexicon()["casa", "CASA"] == "candidate"


def test_a_sheet_from_before_a_rename_finds_the_renamed_signs(project, lexicon):
    project.rename_sign("GATO", "FELINO")
    project.rename_sign("REI", "MONARCA")
    send(project, gato={"status": "rejected", "sense": "2"}, banco={"target": "rei / Assento"})
    assert lexicon("status, sense") == {
        ("banco", "BANCO_1"): ("rejected", None),
        ("banco", "MONARCA"): ("accepted", None),
        ("banco", "Assento"): ("accepted", None),
        ("casa", "CASA"): ("accepted", None),
        ("gato", "FELINO"): ("rejected", 2),
        ("rei", "MONARCA"): ("candidate", None),
    }


def test_a_reviewed_export_of_format_1(project, lexicon):
    Path("sheet.csv").write_text(FORMAT_1, "utf-8")
    project.accept("rei", "REI", pos="PROPN", reviewer="eva")
    shown = send(project, banco={"status": "rejected"}, gato={"pos": "ADJ"})
    assert shown == [("reject", "banco"), ("note", "gato")]
    assert lexicon("status, pos") == {
        ("banco", "BANCO_1"): ("rejected", "NOUN"),
        ("casa", "CASA"): ("accepted", "NOUN"),
        ("gato", "GATO"): ("candidate", "ADJ"),
        ("rei", "REI"): ("accepted", "PROPN"),
    }
