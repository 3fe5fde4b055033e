"""The manual's commands run, its generated pages are current, and its links lead somewhere."""

import re
import runpy
from pathlib import Path

import pytest

from lexforge import Project

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("[a-z]*/*.md"))]


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.stem)
def test_a_pages_commands_print_what_it_shows(run_doc, page):
    run_doc(page)


def test_the_api_example_holds(run):
    [example] = blocks(ROOT / "docs/api.md", "python")
    exec(example, {})


def test_each_query_of_the_cookbook_finds_rows(run, root):
    run("build")
    run("align", root / "parallel/sample.eaf")
    run("review", "reject", "leito", "CAMA", "--note", "only a river's")
    run("review", "accept", "enfermo", "DOENTE")
    run("review", "accept", "casa", "LAR")
    queries = blocks(ROOT / "docs/store.md", "sql")
    assert len(queries) >= 12
    for query in queries:
        assert Project().query(query), query


def test_the_generated_pages_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert path.read_text("utf-8") == text, "Run python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
