"""Struck-out text, hidden rows and links, which a cell's value does not show."""

import zipfile

import docx
import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.languages import Pair

ROWS = [("Palavra", "Glosa"), ("casa", "CASA"), ("gato", "CÃO"), ("pão", "PÃO"), ("sol", "SOL")]
KEPT = [("casa", "CASA"), ("pão", "PÃO"), ("sol", "SOL")]


def read(path):
    found = read_dictionary(path, Pair("pt", "lgp"))
    clips = {sign.written: [clip.location for clip in sign.clips] for sign in found.signs}
    return [(e.source, e.target) for e in found.entries], " ".join(found.notes), clips


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in ROWS:
        sheet.append(row)
    return sheet


def saved(sheet, folder):
    sheet.parent.save(folder / "a.xlsx")
    return read(folder / "a.xlsx")


@pytest.mark.parametrize("cells", ["A3 B3", "B3"])
def test_struck_text_is_left_and_hidden_rows_are_named(sheet, tmp_path, cells):
    for cell in cells.split():
        sheet[cell].font = Font(strike=True)
    sheet["B2"].font = Font(strike=False, bold=True)
    sheet["B4"] = CellRichText(TextBlock(InlineFont(strike=True), "BOLO"), " PÃO")
    sheet.row_dimensions[5].hidden = True
    entries, notes, _ = saved(sheet, tmp_path)
    assert entries == KEPT
    assert "struck out in sheet 'Sheet': line 3 (" in notes
    assert "hidden in sheet 'Sheet': line 5 (sol | SOL)" in notes


def test_links_in_a_column_of_videos(sheet, tmp_path):
    sheet["C1"], sheet["C2"], sheet["C4"] = "Vídeo", "ver", "ver"
    sheet["C2"].hyperlink = "https://example.org/signs/1"
    sheet["C4"].hyperlink = "clips/o%20p%C3%A3o.mp4"
    sheet["C5"] = '=HYPERLINK("https://example.org/sol.mp4","ver")'
    clips = saved(sheet, tmp_path)[2]
    assert clips["CASA"] == ["https://example.org/signs/1"]
    assert clips["PÃO"][0].endswith("clips/o pão.mp4")
    assert clips["SOL"] == ["https://example.org/sol.mp4"]


def test_a_gloss_that_links_to_its_video_stays_a_gloss(sheet, tmp_path):
    sheet["B2"].hyperlink = "https://example.org/casa.mp4"
    sheet["A4"].hyperlink = "https://example.org/dictionary/pao"
    entries, _, clips = saved(sheet, tmp_path)
    assert entries == ROWS[1:]
    assert {g: c for g, c in clips.items() if c} == {"CASA": ["https://example.org/casa.mp4"]}


@pytest.mark.parametrize(("suffix", "kind"), [("ods", "spreadsheet"), ("odt", "text")])
def test_open_document(tmp_path, suffix, kind):
    def row(word, gloss, video="", style=""):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        cells = "".join(map(cell.format, (word, gloss, video)))
        return f"<table:table-row {style}>{cells}</table:table-row>"

    out = '<text:span text:style-name="T1">{}</text:span>'.format
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    body = (
        f'<office:document-content {spaces} xmlns:xlink="http://www.w3.org/1999/xlink">'
        '<office:automatic-styles><style:style style:name="T1"><style:text-properties'
        ' style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
        f'<office:body><office:{kind}><table:table table:name="A">'
        + row("Palavra", "Glosa", "Vídeo")
        + row("casa", "CASA", '<text:a xlink:href="https://example.org/1">ver</text:a>')
        + row(out("gato"), out("CÃO"))
        + row("pão", out("BOLO") + "PÃO")
        + row("sol", "SOL", style='table:visibility="filter"')
        + f"</table:table></office:{kind}></office:body></office:document-content>"
    )
    with zipfile.ZipFile(path := tmp_path / f"a.{suffix}", "w") as archive:
        archive.writestr("mimetype", f"application/vnd.oasis.opendocument.{kind}")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", body)
    entries, notes, clips = read(path)
    assert entries == KEPT
    assert "struck out" in notes
    if suffix == "ods":
        assert "line 5 (sol | SOL)" in notes
        assert clips["CASA"] == ["https://example.org/1"]


def test_struck_text_in_a_word_document(tmp_path):
    document = docx.Document()
    for word, gloss in KEPT:
        paragraph = document.add_paragraph(f"{word} - ")
        paragraph.add_run("BOLO ").font.strike = True
        paragraph.add_run(gloss).font.strike = False
    document.save(tmp_path / "a.docx")
    entries, notes, _ = read(tmp_path / "a.docx")
    assert entries == KEPT
    assert "struck out: 'BOLO'" in notes


def test_struck_text_among_the_shared_strings_that_excel_writes(sheet, tmp_path):
    sheet.parent.save(tmp_path / "plain.xlsx")
    with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain:
        parts = {name: plain.read(name).decode() for name in plain.namelist()}
    strings = [f"<t>{cell}</t>" for row in ROWS for cell in row]
    strings[5] = "<r><rPr><strike/></rPr><t>CÃO</t></r><r><rPr><b/></rPr><t> GATO</t></r>"
    parts["xl/sharedStrings.xml"] = f"<sst>{''.join(f'<si>{s}</si>' for s in strings)}</sst>"
    cell = '<c r="{}{}" t="s"><v>{}</v></c>'.format
    rows = (
        f'<row r="{n + 1}">{cell("A", n + 1, 2 * n)}{cell("B", n + 1, 2 * n + 1)}</row>'
        for n in range(len(ROWS))
    )
    parts["xl/worksheets/sheet1.xml"] = (
        f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>"
    )
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    assert read(tmp_path / "a.xlsx")[0][1] == ("gato", "GATO")


def test_a_word_that_became_a_truth_value_is_named_and_a_column_of_ticks_is_not(sheet, tmp_path):
    sheet["C1"] = "Filmado"
    for row in range(2, 6):
        sheet.cell(row, 3, row % 2 == 0)
    assert "TRUE or FALSE" not in saved(sheet, tmp_path)[1]
    sheet.append((False, "FALSO"))
    assert "TRUE or FALSE in sheet 'Sheet': line 6 (FALSE | FALSO)" in saved(sheet, tmp_path)[1]
