"""What the benchmarks share: the data, a timed command, and tables."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from lexforge import Project
from lexforge.formats.grammar.rules import HEADER

DATA = Path(__file__).resolve().parents[2] / "shared/data"
LABELS = Path(__file__).with_name("labels")

# A child starts with its parent's peak memory, so a small process stands between the two.
_RELAY = (
    "import os, subprocess, sys; child = subprocess.Popen(sys.argv[1:], stderr=-3); "
    "_, code, use = os.wait4(child.pid, 0); "
    "print(code >> 8, use.ru_utime + use.ru_stime, use.ru_maxrss, file=sys.stderr)"
)


class Measured(NamedTuple):
    output: str
    cpu: float  # seconds
    wall: float
    peak: int  # megabytes, of the largest process


def measured(folder, *line, status=0, input=None):
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _RELAY, *map(str, line)],
        cwd=folder, input=input, capture_output=True, text=True, check=True,
    )  # fmt: skip
    wall = time.perf_counter() - start
    code, cpu, peak = map(float, done.stderr.split())
    assert code == status, line
    return Measured(done.stdout, round(cpu, 2), round(wall, 2), round(peak / 1024))


def command(folder, *args, **options):
    """Run lexforge in a folder."""
    return measured(folder, sys.executable, "-m", "lexforge", *args, **options)


def show(header, rows):
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
    print()


def labelled(name, entries):
    """Each sampled entry with its label in `labels/NAME.tsv`. One with none is asked for."""
    lines = (LABELS / f"{name}.tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    labels = {(source, target): label == "right" for source, target, label in rows}
    if missing := [entry for entry in entries if (entry["source"], entry["target"]) not in labels]:
        listing = "\n".join(f"{entry['source']}\t{entry['target']}" for entry in missing)
        sys.exit(f"Label these as right or wrong in labels/{name}.tsv:\n{listing}")
    return [(entry, labels[entry["source"], entry["target"]]) for entry in entries]


def main(*parts):
    """Run the parts that the command line names, or all, each with an empty project."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pip leaves bytecode. Without it every timed command would compile its modules anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    named = {part.__name__: part for part in parts}
    for name in sys.argv[1:] or named:
        with tempfile.TemporaryDirectory() as scratch:
            named[name](Project(scratch))


def scored(*args):
    """What the reference scorer, which lies beside the data, says."""
    return json.loads(
        subprocess.check_output([sys.executable, DATA.parent / "tools/score.py", *args])
    )


def unaided(folder):
    """A pt–LGP project whose empty files keep the shipped lexicon and rules out."""
    files = {
        "lexforge.toml": 'pair = "pt-lgp"',
        "lexicons/pt-lgp.tsv": "source\ttarget\n",
        "translator/pt-lgp.rules.tsv": "\t".join(HEADER),
    }
    for name, text in files.items():
        Path(folder, name).parent.mkdir(exist_ok=True)
        Path(folder, name).write_text(text)
    return Project(folder)


def lgp_project(project):
    """The project with the whole LGP corpus aligned, and nothing of the shipped lexicon."""
    project = unaided(project.db.parent)
    project.align(DATA / "lgp/corpus.tsv", DATA / "lgp/corpus-extra.tsv")
    return project
