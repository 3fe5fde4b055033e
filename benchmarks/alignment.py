"""The word aligner against its targets, beside eflomal (pip install eflomal).

python benchmarks/alignment.py [quality] [speed] [lgp] [scale]
"""

import shutil
from collections import Counter
from dataclasses import astuple

from measuring import DATA, command, labelled, main, measured, scored, show

from lexforge import Project
from lexforge.text.decoding import read_lines

BENCH, NZSL = DATA / "parallel/bench", DATA / "other-sign/nzsl"
MUSE = BENCH / "muse-pt-en.tsv.gz"
OPTIONS = ("--tokenized", "--pair", "pt-en")


def sides(name):
    return BENCH / f"{name}.pt.gz", BENCH / f"{name}.en.gz"


def quality(project):
    folder = project.db.parent

    def aligned(name, files, pair, model):
        own = Project(folder, db=folder / f"{name}.{model}.duckdb")
        own.align(*files, pair=pair, model=model, tokenized=True, links=folder / "links")
        own.export(folder / "lexicon.tsv")
        return own

    def row(model):
        rates = []
        for name in ("low", "mix"):
            aligned(name, sides(name), "pt-en", model)
            rates.append(scored("links", folder / "links", BENCH / "gold-dev.links", "350")["aer"])
        muse = scored("lexicon", folder / "lexicon.tsv", sides("mix")[0], MUSE)
        aligned("nzsl", (NZSL / "examples.en", NZSL / "examples.nzs"), "en-nzs", model)
        nzsl = scored("lexicon", folder / "lexicon.tsv", NZSL / "examples.en", NZSL / "lexicon.tsv")
        return model, *(
            " / ".join(map(str, two)) for two in (rates[::-1], muse.values(), nzsl.values())
        )

    show(
        ("", "AER, mix / low", "P@1, frequent / rare", "The same on NZSL"),
        map(row, ("hmm", "natools")),
    )
    bands = Project(folder, db=folder / "mix.hmm.duckdb").evaluate_lexicon(MUSE, pair="pt-en")
    show(("On mix", "Judged", "% in MUSE"), (map(str, astuple(band)) for band in bands[3:]))


def speed(project):
    folder = project.db.parent
    for name, path in zip(("pt", "en"), sides("mix"), strict=True):
        (folder / name).write_text("".join(f"{line}\n" for line in read_lines(path)), "utf-8")
    command(folder, "align", *sides("low"), *OPTIONS, "--db", "warm.duckdb")
    runs = {
        "lexforge": command(folder, "align", "pt", "en", *OPTIONS, "--links", "links"),
        "eflomal": measured(
            folder, shutil.which("eflomal-align"), "-s", "pt", "-t", "en", "-f", "f", "-r", "r"
        ),
    }
    show(("On mix", "CPU s", "Wall s", "Peak MB"), ((n, *map(str, r[1:])) for n, r in runs.items()))


def lgp(project):
    project.align(DATA / "lgp/corpus.tsv")
    usable = project.query("SELECT source, target FROM lexicon WHERE score >= 0.5 ORDER BY id")
    right = sum(label for _, label in labelled("alignment", usable[:100]))
    show(("Usable entries from corpus.tsv", "Right, of 100"), [(len(usable), right)])


def scale(project):
    """Each further copy of mix has its own spelling of the words that occur once."""
    folder = project.db.parent

    def rows():
        for copies in (1, 10):
            words = vocabulary = 0
            for name, path in zip(("pt", "en"), sides("mix"), strict=True):
                lines = [line.split() for line in read_lines(path)]
                counts = Counter(word for line in lines for word in line)
                with (folder / name).open("w", encoding="utf-8") as file:
                    for mark in ["", *"bcdfghjkl"][:copies]:
                        for line in lines:
                            print(*(mark * (counts[w] == 1) + w for w in line), file=file)
                words += copies * counts.total()
                vocabulary += len(counts) + (copies - 1) * list(counts.values()).count(1)
            run = command(folder, "align", "pt", "en", *OPTIONS, "--db", f"{copies}.duckdb")
            stored = round((folder / f"{copies}.duckdb").stat().st_size / 2**20)
            yield copies, f"{words:,}", f"{vocabulary:,}", *map(str, run[1:]), stored

    command(folder, "align", *sides("low"), *OPTIONS)
    show(("Copies of mix", "Words", "Vocabulary", "CPU s", "Wall s", "Peak MB", "Store MB"), rows())


if __name__ == "__main__":
    main(quality, speed, lgp, scale)
