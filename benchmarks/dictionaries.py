"""Importing and exporting a large dictionary, and reading the shipped lexicon."""

import itertools
import sys

import wordfreq
from measuring import command, main, measured, show

ENTRIES = 200_000
_READ_SHIPPED = """
import time
from lexforge.languages import Pair
from lexforge.project.workspace import Workspace
start = time.process_time()
from lexforge.project.lexicon import merged_lexicon
print(len(merged_lexicon(Workspace(), Pair("pt", "lgp"))), time.process_time() - start)
"""


def words(language, count):
    return list(itertools.islice(filter(str.isalpha, wordfreq.iter_wordlist(language)), count))


def large(project):
    """Real words, paired by rank: two translations of each word, and four words for each sign."""
    folder, sources = project.db.parent, words("pt", ENTRIES // 2) * 2
    targets = {
        "pt-en": words("en", ENTRIES),
        "pt-lgp": [f"{word.upper()}-{n % 3 + 1}" for n, word in enumerate(sources[:50_000])],
    }
    targets["pt-lgp"] = [gloss for gloss in targets["pt-lgp"] for _ in range(4)]
    rows = []
    for pair, other in targets.items():
        lines = (f"{source}\t{target}\n" for source, target in zip(sources, other, strict=True))
        (folder / "words.tsv").write_text("source\ttarget\n" + "".join(lines), "utf-8")
        for step in ("import words.tsv", "export -o words.xlsx", "import words.xlsx"):
            done = command(folder, *step.split(), "--pair", pair, "--db", f"{pair}.duckdb")
            rows.append((pair, step, done.cpu, done.wall, done.peak))
    show(("Pair", f"{ENTRIES:,} entries", "CPU s", "Wall s", "MB"), rows)


def shipped(project):
    count, seconds = measured(project.db.parent, sys.executable, "-c", _READ_SHIPPED).output.split()
    show(("Shipped entries", "CPU s to read them, with imports"), [(count, float(seconds))])


if __name__ == "__main__":
    main(large, shipped)
