"""Triangulation: what it keeps, and at what precision.

python benchmarks/triangulation.py [english] [catalan] [lgp]
"""

import os

from calibration import ENCODER
from measuring import DATA, command, labelled, lgp_project, main, scored, show

from lexforge.formats.dictionaries.files import read_dictionary

DICTIONARIES, TREEBANKS = DATA / "dictionaries", DATA / "treebanks"
KEPT = """
    SELECT DISTINCT source, target, 1 AS score FROM evidence
    WHERE method = 'pivot' AND score >= 0.5 AND pos IN ('NOUN', 'VERB', 'ADJ')
"""


def crossed(project, legs, pair, corpora, gold, targets):
    """A row for each filter. Every run reads its corpora, and encodes its words, afresh."""
    folder = project.db.parent
    project.import_dictionary(*(DICTIONARIES / f"{leg}.dix.xz" for leg in legs))
    ways = {name: ["--filter", name] for name in ("none", "dice", "combined")}
    ways["encoder"] = ["--encoder", ENCODER]
    for name in ways if corpora else ("none", "combined"):
        os.environ["LEXFORGE_CACHE"] = str(folder / name)
        options = [f"--corpus={code}={TREEBANKS / code}" for code in corpora]
        run = command(folder, "triangulate", "--pair", pair, "--pivot", "es", *ways[name], *options)
        (folder / "kept.tsv").write_text(command(folder, "query", KEPT, "--format", "tsv").output)
        found = scored("pivot", folder / "kept.tsv", gold, targets)
        yield name, found["pairs"], *map(str, (found["precision"], run.wall, run.peak))


def english(project):
    gold = DICTIONARIES / "en-pt.gold-dev.tsv", DICTIONARIES / "en-pt.gold-targets.txt"
    rows = crossed(project, ("en-es", "es-pt"), "en-pt", ("en", "pt"), *gold)
    show(("en→pt", "Pairs", "Precision", "Seconds", "Peak MB"), rows)


def catalan(project):
    entries = read_dictionary(DICTIONARIES / "pt-ca.dix.xz").entries
    gold, targets = project.db.with_name("gold.tsv"), project.db.with_name("targets.txt")
    gold.write_text("".join(f"{entry.source}\t{entry.target}\n" for entry in entries))
    targets.write_text("".join(f"{entry.target}\n" for entry in entries))
    rows = crossed(project, ("es-pt", "es-ca"), "pt-ca", (), gold, targets)
    show(("pt→ca", "Pairs", "Precision", "Seconds", "Peak MB"), rows)


def lgp(project):
    project = lgp_project(project)
    project.import_dictionary(DICTIONARIES / "es-pt.dix.xz", DICTIONARIES / "por-spa.index.xz")
    project.triangulate("es", corpora={"pt": TREEBANKS / "pt"})
    entries = project.query(
        "SELECT source, target FROM lexicon WHERE methods = 'pivot' AND score >= 0.5 AND rank = 1"
    )
    right = sum(label for _, label in labelled("triangulation", entries))
    show(("New usable words", "Right"), [(len(entries), right)])


if __name__ == "__main__":
    main(english, catalan, lgp)
