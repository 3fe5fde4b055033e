"""What came in from FieldWorks, Signbank and ELAN goes back with its ids, across renames."""

import csv
from pathlib import Path

import pytest
from lxml import etree

from lexforge import Project

SIGNBANK = """\
Signbank ID,Dataset,Lemma ID Gloss (English),Annotation ID Gloss (English),Senses (English),Movement
7,BSL,BANK,BANK_A,"1. shore, bank (river) | 2. bank (of earth) | 4. slope",+ up
8,BSL,HOUSE,HOUSE-B,1. home,
9,BSL,FS,FS:NAME,,
"""
LIFT = """<lift version="0.13">
<entry id="banco1_g1" guid="g1" order="1"><lexical-unit><form lang="pt-PT"><text>banc-</text></form>
  </lexical-unit><citation><form lang="pt-PT"><text>banco</text></form></citation>
  <sense id="s1"><grammatical-info value="Nome"/>
    <gloss lang="en"><text>seat, bench (in a park)</text></gloss>
    <note><form lang="en"><text>ask Rita</text></form></note>
    <subsense id="s2"><gloss lang="en"><text>pew</text></gloss></subsense></sense></entry>
<entry id="banco2_g2" guid="g2" order="2"><lexical-unit><form lang="pt"><text>banco</text></form>
  </lexical-unit><sense id="s4"><gloss lang="en"><text>bank</text></gloss></sense>
  <sense id="s3"><gloss lang="en"><text>bench</text></gloss></sense></entry>
</lift>"""


@pytest.fixture
def project(run):
    return Project()


def imported(project, name, text, **options):
    Path(name).write_text(text, "utf-8")
    return project.import_dictionary(name, **options)


def exported(project, name, **options):
    project.export(name, **options)
    return Path(name).read_text("utf-8")


def test_a_signbank_sheet_goes_back_as_it_came_and_then_with_its_changes(project):
    imported(project, "in.csv", SIGNBANK)
    assert exported(project, "out.csv", format="signbank") == SIGNBANK
    project.rename_sign("HOUSE-B", "HOME", pair="en-bfi")
    project.reject("shore", "BANK_A", pair="en-bfi")
    project.accept("=sum", "HOME", pair="en-bfi")
    imported(project, "more.tsv", "word\tgloss\tscore\ncat\tCAT\t0.9\ndog\tCAT\t0.2", pair="en-bfi")
    _, *rows = csv.reader(exported(project, "out.csv", format="signbank").splitlines())
    assert sorted(rows) == [
        ["", "BSL", "CAT", "CAT", "1. cat", ""],
        ["7", "BSL", "BANK", "BANK_A", "1. bank (river) | 2. bank (of earth) | 4. slope", "+ up"],
        ["8", "BSL", "HOUSE", "HOME", "1. home | 2. =sum", ""],
        ["9", "BSL", "FS", "FS:NAME", "", ""],
    ]  # fmt: skip


def outline(path):
    """A LIFT file's ids, homograph numbers, forms, labels and notes, in order."""
    return [
        (element.tag, *(element.get(n) for n in ("id", "guid", "order", "lang", "value")), words)
        for element in etree.parse(path).iterfind(".//*")
        if element.tag != "trait" and (words := (element.text or "").strip()) is not None
    ]


def test_a_lift_file_goes_back_as_it_came_also_through_another_store(project, lexicon):
    imported(project, "in.lift", LIFT)
    project.export("out.lift")
    assert outline("out.lift") == outline("in.lift")
    assert project.import_dictionary("out.lift")[0].unchanged
    other = Project(db="other.duckdb")
    other.import_dictionary("out.lift")
    other.export("again.lift")
    assert outline("again.lift") == outline("in.lift")

    edited = Path("out.lift").read_text("utf-8").replace("<text>pew<", "<text>church pew<")
    imported(project, "edited.lift", edited, confirm=True)
    assert {words[1]: status for words, status in lexicon().items() if status != "candidate"} == {
        "pew": "rejected",
        "church pew": "accepted",
    }
    project.reject("banco", "seat", pair="pt-en")
    project.export("out.lift")
    assert etree.parse("out.lift").xpath("//sense[@id='s1']/gloss/text/text()") == ["bench"]


def test_the_public_cases_go_back(project, shared):
    cases = shared.parent / "cases/files"
    project.import_dictionary(cases / "flex.lift", cases / "signbank.csv")
    project.export("out.lift", pair="pt-en")
    assert outline("out.lift") == outline(cases / "flex.lift")
    etree.RelaxNG(file=str(shared / "formats/lift/lift-0.13.rng")).assertValid(
        etree.parse("out.lift")
    )
    before = (cases / "signbank.csv").read_text("utf-8")
    after = exported(project, "out.csv", format="signbank")
    assert list(csv.reader(after.splitlines())) == list(csv.reader(before.splitlines()))


def vocabulary(project):
    project.export("out.ecv")
    return {v.text: v.getparent().get("CVE_ID") for v in etree.parse("out.ecv").iter("CVE_VALUE")}


def test_ids_outlive_a_rename(project):
    imported(project, "a.tsv", "explicar\tEXLICAR\nbanco\tBANCO_1\nensinar\tEXLICAR BANCO_1\n")
    before = vocabulary(project)
    project.export("before.lift")
    project.rename_sign("EXLICAR", "EXPLICAR")
    after = {gloss.replace("EXL", "EXPL"): name for gloss, name in before.items()}
    assert vocabulary(project) == after
    assert "EXLICAR<" not in exported(project, "after.lift")
    assert [row[:3] for row in outline("after.lift")] == [row[:3] for row in outline("before.lift")]
    other = Project(db="other.duckdb")
    other.import_dictionary("out.ecv")
    assert vocabulary(other) == after


def test_a_vocabulary_keeps_the_ids_that_annotations_refer_to(project):
    values = "".join(
        f'<CV_ENTRY_ML CVE_ID="{name}"><CVE_VALUE DESCRIPTION="{word}" LANG_REF="por">{gloss}'
        "</CVE_VALUE></CV_ENTRY_ML>"
        for name, word, gloss in (("101", "casa", "CASA"), ("102", "amigo", "AMIG@"))
    )
    text = f'<CV_RESOURCE><CONTROLLED_VOCABULARY CV_ID="LGP lexicon">{values}'
    imported(project, "in.ecv", text + "</CONTROLLED_VOCABULARY></CV_RESOURCE>")
    project.rename_sign("CASA", "CASA_1")
    assert vocabulary(project) == {"CASA_1": "101", "AMIG@": "102"}
    assert 'CV_ID="LGP lexicon"' in Path("out.ecv").read_text("utf-8")
