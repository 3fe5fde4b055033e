"""The word aligner beside eflomal (pip install eflomal).

python benchmarks/alignment.py [quality] [speed] [raw] [scale] [lgp]
"""

import shutil
import threading
from collections import Counter, namedtuple
from contextlib import suppress
from dataclasses import astuple

import psutil
from measuring import DATA, command, labelled, main, measured, scored, show

from lexforge import Project
from lexforge.text.decoding import read_lines

BENCH, NZSL = DATA / "parallel/bench", DATA / "other-sign/nzsl"
MUSE = BENCH / "muse-pt-en.tsv.gz"
OPTIONS = ("--tokenized", "--pair", "pt-en")
EUROPARL = DATA / "parallel/raw/europarl-sample.pt-en.tsv.gz"

Cost = namedtuple("Cost", "cpu wall peak stored")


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


def sampled(folder, *args):
    """CPU and wall seconds of an `align` into a new store, and the peak MB of all its processes."""
    peak, done = 0, threading.Event()

    def watch():
        nonlocal peak
        while not done.wait(0.1):
            with suppress(psutil.Error):
                ours = [p for relay in psutil.Process().children() for p in relay.children(True)]
                peak = max(peak, sum(process.memory_info().rss for process in ours))

    threading.Thread(target=watch, daemon=True).start()
    run = command(folder, "align", *args, "--db", "run.duckdb")
    done.set()
    stored = (folder / "run.duckdb").stat().st_size
    (folder / "run.duckdb").unlink()
    return Cost(run.cpu, run.wall, max(run.peak, peak >> 20), stored >> 20)


def write_mix(folder, copies=1):
    """Each further copy has its own spelling of the words that occur once. Returns the sizes."""
    words = vocabulary = 0
    for name, path in zip(("pt", "en"), sides("mix"), strict=True):
        lines = [line.split() for line in read_lines(path)]
        counts = Counter(word for line in lines for word in line)
        with (folder / name).open("w", encoding="utf-8") as file:
            for mark in ["", *"bcdfghjkl"][:copies]:
                for line in lines:
                    file.write(" ".join([mark * (counts[w] == 1) + w for w in line]) + "\n")
        words += copies * counts.total()
        vocabulary += len(counts) + (copies - 1) * list(counts.values()).count(1)
    return words, vocabulary


def speed(project):
    if not (eflomal := shutil.which("eflomal-align")):
        raise SystemExit("eflomal-align is not on the PATH. Run `pip install eflomal`.")
    folder = project.db.parent
    write_mix(folder)
    sampled(folder, *sides("low"), *OPTIONS)  # compiles
    runs = {
        "lexforge": sampled(folder, "pt", "en", *OPTIONS, "--links", "links")[:3],
        "with --memory 200M": sampled(folder, "pt", "en", *OPTIONS, "--memory", "200M")[:3],
        "eflomal": measured(folder, eflomal, "-s", "pt", "-t", "en", "-f", "f", "-r", "r")[1:],
    }
    peer = runs["eflomal"][0]
    show(
        ("On mix", "CPU s", "Wall s", "Peak MB", "Of eflomal's CPU"),
        ((name, *map(str, run), f"1/{peer / run[0]:.1f}") for name, run in runs.items()),
    )


def raw(project):
    folder = project.db.parent
    sampled(folder, *sides("low"), *OPTIONS)
    runs = {
        "--tokenized": sampled(folder, EUROPARL, *OPTIONS),
        "Analysed": sampled(folder, EUROPARL, "--pair", "pt-en"),
    }
    least = runs["--tokenized"].wall
    show(
        ("Europarl sample", "CPU s", "Wall s", "Peak MB", "Store MB", "Wall, against --tokenized"),
        ((name, *map(str, run), f"{run.wall / least:.2f}×") for name, run in runs.items()),
    )


def lgp(project):
    project.align(DATA / "lgp/corpus.tsv")
    usable = project.query("SELECT source, target FROM lexicon WHERE score >= 0.5 ORDER BY id")
    right = sum(label for _, label in labelled("alignment", usable[:100]))
    show(("Usable entries from corpus.tsv", "Right, of 100"), [(len(usable), right)])


def scale(project):
    folder = project.db.parent

    def rows():
        for copies in (1, 10):
            words, vocabulary = write_mix(folder, copies)
            run = sampled(folder, "pt", "en", *OPTIONS)
            yield (
                copies,
                f"{words:,}",
                f"{vocabulary:,}",
                *map(str, run),
                f"{run.cpu / run.wall:.2f}",
            )

    sampled(folder, *sides("low"), *OPTIONS)
    costs = "CPU s", "Wall s", "Peak MB", "Store MB", "CPU over wall"
    show(("Copies of mix", "Words", "Vocabulary", *costs), rows())


if __name__ == "__main__":
    main(quality, speed, raw, scale, lgp)
