import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from lexforge.formats.dictionaries.detection import LOSSLESS
from lexforge.formats.dictionaries.files import read_dictionary, write_dictionary
from lexforge.languages import Pair
from lexforge.project.commands.review import decide
from lexforge.project.runs import record
from lexforge.project.workspace import Workspace
from lexforge.records import Decision, Entry, Evidence, Run, entry_id

PAIR = Pair("pt", "lgp")
EVERYTHING = "id, source_lang, target_lang, pos, round(score, 3), methods, status, note, rank"
AT_RISK = ["=1+1", "+351", "-ismo", "@todos", "1-2", "3/4", "MAR-2", "007", "1E5"]
NOTE = 'ver <b>"aula"</b> & $x;\nsegunda linha, com\ttab'


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    project = Workspace(db=tmp_path_factory.mktemp("store") / "original.duckdb")
    parent = (entry_id(PAIR, "nascer", "NASCER"),)
    evidence = [
        Evidence("avô", "AVÔ", "hmm", 0.9, "linked", "NOUN", 7),
        Evidence("avó", "AVÓ", "hmm", 0.8, "linked", "NOUN", 5),
        Evidence("avó", "MULHER AVÔ", "hmm", 0.3, "linked", "NOUN", 5),
        Evidence("ele", "IX(ele)", "hmm", 0.7, "linked", "PRON"),
        Evidence("não sei", "NÃO-SABER", "hmm", 0.6, "linked"),
        Evidence("banco", "CADEIRA", "hmm", 0.55, "linked", "NOUN"),
        Evidence("nascer", "NASCER", "hmm", 0.9, "linked", "VERB"),
        Evidence("nascimento", "NASCER", "derivation", 0.75, "derived", "NOUN", parents=parent),
        Evidence('a "b", <c> & $d\\', "R&D", "import", 0.95, "listed"),
        *(Evidence(text, text.upper(), "import", 0.95, "listed") for text in AT_RISK),
    ]
    record(project, Run("align", PAIR, "corpus"), evidence)
    decide(
        project,
        [
            Decision(PAIR, "avó", "AVÓ", "accept", NOTE),
            Decision(PAIR, "banco", "CADEIRA", "reject", "=outro sentido"),
            Decision(PAIR, "rainha", "MULHER REI", "accept", pos="NOUN"),
        ],
    )
    return project.db


@pytest.fixture
def export(run, original):
    shutil.copy(original, "lexforge.duckdb")

    def export(name):
        run("export", "--status", "all", "-o", name)
        return name

    return export


@pytest.mark.parametrize("format", LOSSLESS)
def test_an_export_rebuilds_the_lexicon_and_adds_nothing_to_its_own(run, export, lexicon, format):
    name = export(f"the lexicon.{format}")
    before = lexicon(EVERYTHING)
    assert len(before) == 19

    assert "unchanged" in run("import", name).stderr
    assert lexicon(EVERYTHING) == before

    run("import", name, "--db", "new.duckdb")
    assert lexicon(EVERYTHING, "new.duckdb") == before
    run("review", "reject", "nascer", "NASCER", "--db", "new.duckdb")
    assert ("nascimento", "NASCER") not in lexicon(db="new.duckdb")


@pytest.mark.parametrize(
    ("format", "schema"),
    [
        ("lift", "lift/lift-0.13.rng"),
        ("tbx", "tbx/TBXcoreStructV03.rng"),
        ("tei", "tei-lex0/TEILex0.rng"),
        ("dix", "dix/dix.rng"),
        ("dix", "dix/dix.xsd"),
        ("dix", "dix/dix.dtd"),
        ("ecv", "elan/pympi/EAFv2.8.xsd"),
        ("ecv", "elan/pympi/EAFv3.0.xsd"),
    ],
)
def test_exports_validate(export, shared, format, schema):
    kind = {"rng": etree.RelaxNG, "xsd": etree.XMLSchema, "dtd": etree.DTD}[schema[-3:]]
    validator = kind(file=str(shared / "formats" / schema))
    document = etree.parse(export(f"out.{format}"))
    if format == "ecv":
        # ELAN's schema has no root for a vocabulary, but the same parts go into a document.
        root = document.getroot()
        root.tag = "ANNOTATION_DOCUMENT"
        root.attrib.update({"DATE": "2020-01-01T00:00:00Z", "VERSION": schema[-7:-4]})
        root[:0] = [etree.Element("HEADER"), etree.Element("TIME_ORDER")]
    validator.assertValid(document)


def test_the_default_export_is_a_tsv_of_all_that_is_not_rejected(run, export):
    header, *rows = csv.reader(run("export").stdout.splitlines(keepends=True), "excel-tab")
    assert header[:7] == ["id", "source", "pos", "target", "score", "methods", "status"]
    assert len(rows) == 18
    assert "banco" not in {row[1] for row in rows}


@pytest.mark.parametrize(
    ("options", "sources"),
    [
        (["--method", "derivation"], {"nascimento"}),
        (["--status", "rejected"], {"banco"}),
        (["--min-score", "0.99"], {"avó", "rainha"}),
    ],
)
def test_filters(run, export, options, sources):
    rows = json.loads(run("export", "--format", "json", *options).stdout)
    assert {row["source"] for row in rows} == sources


def test_workbook_cells_are_text(export):
    sheet = openpyxl.load_workbook(export("out.xlsx")).active
    cells = {cell.value: cell for row in sheet.iter_rows() for cell in row}
    assert not any(cell.data_type in "fd" for cell in cells.values())
    assert all(cells[text].number_format == "@" for text in AT_RISK)


@pytest.mark.parametrize(("name", "dialect"), [("out.csv", "excel"), ("out.tsv", "excel-tab")])
def test_delimited_cells_are_kept_from_becoming_formulas_or_dates(export, name, dialect):
    with Path(export(name)).open(encoding="utf-8-sig", newline="") as file:
        cells = {cell for row in csv.reader(file, dialect) for cell in row}
    assert cells >= {"'" + text for text in (*AT_RISK, "=outro sentido")}
    assert cells.isdisjoint(AT_RISK)


def test_sign_languages_are_exported_under_their_iso_code(export):
    assert etree.parse(export("out.lift")).xpath("//gloss/@lang")[0] == "psr"


def test_the_store_is_never_overwritten(run, export, lexicon):
    assert (
        "store itself" in run("export", "-o", "lexforge.duckdb", "--format", "tsv", status=1).stderr
    )
    assert len(lexicon()) == 19


WORDS = st.text("aãZÇ1 -_'\"\\$@#=+<>&,;|{}()%/", min_size=1, max_size=8).map(
    lambda text: " ".join(text.split()) or "a"
)


@pytest.mark.parametrize("format", sorted({*LOSSLESS} - {"parquet"}))
@settings(max_examples=25)
@given(rows=st.dictionaries(st.tuples(WORDS, WORDS), WORDS, min_size=1, max_size=4))
def test_any_words_and_notes_survive(tmp_path, format, rows):
    entries = [Entry(*words, "", 0.5, ("hmm",), "accepted", note=n) for words, n in rows.items()]
    path = tmp_path / f"out.{format}"
    write_dictionary(path, entries, PAIR)
    assert {(e.source, e.target): e.note for e in read_dictionary(path).entries} == rows
