"""Start a catalogue for a language, or bring one up to date with the pages.

python -m lexforge.web.extraction locale/es.po

With no file, the catalogues that lexforge carries are updated.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from lexforge.web.locales import FOLDER, RELAYED

_WEB = Path(__file__).parent
_SOURCES = [("*.py", "python"), ("templates/*.html", "jinja2.ext:babel_extract")]
_KEYWORDS = {
    **dict.fromkeys(("_", "N_", "gettext", "html_gettext")),
    **dict.fromkeys(("ngettext", "html_ngettext"), (1, 2)),
}
# Of the calls whose words a user reads, how many arguments are words.
_TELLING = {"InputError": 2, "StoreError": 2, "progress": 1}
_WORKBENCH = ("web", "project/workbench")


def _patterns(node: ast.expr) -> Iterator[str]:
    """A message as a catalogue has it, with a numbered place for each value in it."""
    if isinstance(node, ast.IfExp):
        yield from (*_patterns(node.body), *_patterns(node.orelse))
    elif isinstance(node, ast.Constant | ast.JoinedStr):
        places = count(1)
        yield "".join(
            str(part.value).replace("%", "%%")
            if isinstance(part, ast.Constant)
            else f"%({next(places)})s"
            for part in (node.values if isinstance(node, ast.JoinedStr) else [node])
        )


def _told(file: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            for argument in node.args[: _TELLING.get(name, 0)]:
                yield from filter(None, _patterns(argument))


def template() -> Catalog:
    """Every message of the pages, and the errors that the workbench itself gives."""
    catalogue = Catalog(project="lexforge")
    for _, _, message, *_ in extract_from_dir(_WEB, _SOURCES, keywords=_KEYWORDS):
        catalogue.add(message)
    for file in (f for folder in _WORKBENCH for f in sorted((_WEB.parent / folder).glob("*.py"))):
        for message in _told(file) if file.name != "server.py" else ():  # which tells the terminal
            catalogue.add(message, context=RELAYED)
    return catalogue


def _read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def update(path: Path) -> int:
    """Write the catalogue at `path`, and say how many of its messages lack a translation."""
    wanted = template()
    # Which of the commands' messages reach a page cannot be told from the code.
    for carried in FOLDER.glob("*.po"):
        for message in (m for m in _read(carried) if m.context == RELAYED):
            wanted.add(message.id, context=RELAYED)
    catalogue = _read(path) if path.exists() else Catalog(path.stem, project="lexforge")
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True)
    texts = ([m.string] if isinstance(m.string, str) else m.string for m in catalogue if m.id)
    return sum(not (forms and all(forms)) for forms in texts)


if __name__ == "__main__":
    for named in [*map(Path, sys.argv[1:])] or FOLDER.glob("*.po"):
        sys.stdout.write(f"{named}: {update(named)} messages to translate\n")
