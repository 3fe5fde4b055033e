"""`init`: start a project."""

from __future__ import annotations

import shutil
from pathlib import Path

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import EMBEDDED
from lexforge.text.unpacking import files_in
from lexforge.text.writing import writing_text

FOLDERS = ("parallel", "lexicons", "pivots", "comparable", "translator")
_TEMPLATE = """\
# `lexforge build` runs each step that is set up below. Paths start from this folder.
pair = "{pair}"

# With the extra lexforge[meaning], a model that finds words of like meaning.
# encoder = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"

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
