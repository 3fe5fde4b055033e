"""Starting a project, running all of its steps, and taking a run out again."""

from __future__ import annotations

import shutil
from pathlib import Path

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import EMBEDDED, Workspace, reading, writing
from lexforge.records import Outcome
from lexforge.text.decoding import files_in, writing_text

FOLDERS = ("parallel", "lexicons", "pivots", "comparable", "translator")

_TEMPLATE = """\
# `lexforge build` runs each step that is set up below. Paths start from this folder.
pair = "{pair}"

# A block for each parallel corpus: a spreadsheet, a TMX file, an ELAN file or a folder of them.
# [[corpus]]
# file = "parallel/corpus.tsv"

# A block for each dictionary, of this pair or of a pivot language.
# [[dictionary]]
# file = "pivots/{pivot}-{pair.source}.tsv"
# pair = "{pivot}-{pair.source}"

# [expand]
# wordnets = ["lexicons/wordnet.xml"]

# [triangulate]
# pivots = ["{pivot}"]
"""


def init(folder: str | Path, *, pair: str | None = None, sample: bool = False) -> Path:
    """Make a project's folders and lexforge.toml, and return that file's path.

    With `sample`, the project is a copy of the embedded Portuguese–LGP one. No file is replaced.
    """
    folder, languages = Path(folder), Pair.parse(pair or "pt-lgp")
    settings = folder / FILE_NAME
    if settings.exists():
        raise InputError("is a project already", f"Edit its {FILE_NAME}, or name another.", folder)
    if folder.is_file():
        raise InputError("is a file", "Name a folder, new or not.", folder)
    if sample and languages != ("pt", "lgp"):
        raise InputError("the sample is for pt-lgp", "Leave out --pair or --sample.")
    for name in FOLDERS:
        (folder / name).mkdir(parents=True, exist_ok=True)
    if sample:
        samples = [
            f for name in ("parallel", "pivots", "comparable") for f in files_in(EMBEDDED / name)
        ]
        for file in (*samples, *EMBEDDED.glob("lexicons/sample*"), EMBEDDED / FILE_NAME):
            copy = folder / file.relative_to(EMBEDDED)
            if not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)
    else:
        with writing_text(settings) as out:
            out.write(_TEMPLATE.format(pair=languages, pivot="en" if "es" in languages else "es"))
    return settings


def build(project: Workspace) -> list[Outcome]:
    """Run import, align, expand, triangulate and learn, as lexforge.toml sets them up.

    A step whose inputs and options are what they were is skipped, and marked `unchanged`.
    """
    from lexforge.project import aligning, expanding, importing, learning, triangulating

    config = project.config
    if not (config.dictionaries or config.corpora):
        raise InputError(
            "names no corpus or dictionary",
            "Add a [[corpus]] or [[dictionary]] block, as its comments show.",
            project.root / FILE_NAME,
        )
    outcomes: list[Outcome] = []
    if config.dictionaries:
        outcomes += importing.import_dictionary(project)
    if config.corpora:
        outcomes += aligning.align(project)
    outcomes.append(expanding.expand(project))
    if config.triangulate.pivots:
        outcomes.append(triangulating.triangulate(project))
    if config.corpora:
        outcomes += learning.learn(project)
    return outcomes


def forget(project: Workspace, run: int) -> Outcome:
    """Take a run's evidence, sentences and rules out of the store. Decisions stay."""
    from lexforge.store import runs

    with reading(project):  # refuses a missing store, where writing would make one
        pass
    with writing(project) as db:
        outcome = runs.forget(db, run)
    if outcome is None:
        raise InputError(f"has no run {run}", "`lexforge stats` lists the runs.", project.db)
    return outcome
