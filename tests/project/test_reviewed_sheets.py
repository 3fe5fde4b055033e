import csv
from pathlib import Path

import openpyxl
import pytest

from lexforge.cli import import_

UNTOUCHED = {
    ("banco", "CADEIRA"): "candidate",
    ("casa", "CASA"): "candidate",
    ("gato", "CÃO"): "candidate",
    ("meio", "1-2"): "candidate",
}


@pytest.fixture
def review(run):
    """Export a sheet, and give a function that edits it as a reviewer would."""
    Path("words.tsv").write_text("".join(f"{s}\t{t}\n" for s, t in UNTOUCHED), "utf-8")
    run("import", "words.tsv")
    run("export", "-o", "sheet.xlsx")

    def review(add=None, **edits):
        book = openpyxl.load_workbook("sheet.xlsx")
        header, *rows = book.active.iter_rows()
        names = [cell.value for cell in header]
        for row in rows:
            for name, value in edits.get(row[1].value, {}).items():
                row[names.index(name)].value = value
        if add:
            book.active.append([add.get(name) for name in names])
        book.save("reviewed.xlsx")
        return "reviewed.xlsx"

    return review


def test_edits_become_decisions_that_one_undo_takes_back(run, review, lexicon):
    sheet = review(
        banco={"status": "Rejeitado", "note": "é outro sentido"},
        casa={"status": "accepted"},
        gato={"target": "gato"},
        add={"source": "rainha", "target": "mulher rei"},
    )
    assert "corrected to gato → GATO" in run("import", sheet, "--yes").stdout
    assert lexicon("status, note") == {
        ("banco", "CADEIRA"): ("rejected", "é outro sentido"),
        ("casa", "CASA"): ("accepted", ""),
        ("gato", "CÃO"): ("rejected", ""),
        ("gato", "GATO"): ("accepted", ""),
        ("meio", "1-2"): ("candidate", ""),
        ("rainha", "MULHER REI"): ("accepted", ""),
    }
    assert "unchanged" in run("import", sheet, "--yes").stderr
    run("review", "undo")
    assert lexicon() == UNTOUCHED


@pytest.mark.parametrize(("options", "status"), [([], 1), (["--dry-run"], 0)])
def test_nothing_changes_before_the_preview_is_agreed(run, review, lexicon, options, status):
    preview = run("import", review(banco={"status": "rejected"}), *options, status=status).stdout
    assert preview.splitlines()[1].split()[:4] == ["2", "reject", "banco", "CADEIRA"]
    assert lexicon() == UNTOUCHED


@pytest.mark.parametrize(
    ("answer", "status", "result"), [("y", 0, "accepted"), ("n", 1, "candidate")]
)
def test_a_terminal_is_asked(run, review, lexicon, monkeypatch, answer, status, result):
    monkeypatch.setattr(import_, "_at_terminal", lambda: True)
    run("import", review(casa={"status": "ok"}), input=answer, status=status)
    assert lexicon()["casa", "CASA"] == result


def test_an_old_sheet_never_takes_back_a_newer_decision(run, review, lexicon):
    run("review", "accept", "casa", "CASA")
    run("review", "reject", "gato", "CÃO")
    result = run("import", review(gato={"status": "accepted"}), "--yes")
    assert "conflict" in result.stdout
    assert lexicon() == UNTOUCHED | {("casa", "CASA"): "accepted", ("gato", "CÃO"): "rejected"}


def test_a_cell_that_a_spreadsheet_made_a_date_is_no_correction(run, review, lexicon):
    run("import", review(meio={"target": "01-fev", "status": "accepted"}), "--yes")
    assert lexicon() == UNTOUCHED | {("meio", "1-2"): "accepted"}


def test_a_mistyped_status_names_its_row(run, review, lexicon):
    sheet = review(banco={"status": "rejected"}, casa={"status": "acepted"})
    assert "reviewed.xlsx:3: 'acepted'" in run("import", sheet, "--yes", status=1).stderr
    assert lexicon() == UNTOUCHED


def test_a_sheet_may_be_cut_down_sorted_and_saved_by_a_european_excel(run, review, lexicon):
    rows = list(csv.DictReader(run("export").stdout.splitlines(), dialect="excel-tab"))
    with Path("revisto.csv").open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerows([["Revisão"], [], ["Status", "Target", "Source", "Score", "ID"]])
        writer.writerow(["rejected", "CÃO", "gato", "0,95", rows[2]["id"]])
        writer.writerow(["", "CASA", "casa", "0,95", rows[1]["id"]])
    run("import", "revisto.csv", "--yes")
    assert lexicon() == UNTOUCHED | {("gato", "CÃO"): "rejected"}
