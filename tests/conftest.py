import os
import random
import re
import shlex
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from lexforge import Project
from lexforge.cli import cli

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """No test reads or fills the cache of the person who runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LEXFORGE_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("OPENBLAS_NUM_THREADS", os.environ.get("OPENBLAS_NUM_THREADS", "1"))
        yield


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The public data that is kept beside the checkout."""
    data = ROOT.parent / "shared" / "data"
    if not data.is_dir():
        pytest.skip("the public data sets are not at ../shared/data")
    return data


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command in an empty folder and check its status. The result has stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run(*args, input=None, status=0):
        result = CliRunner().invoke(
            cli, [str(arg) for arg in args], input=input, catch_exceptions=False
        )
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def run_doc(run, monkeypatch):
    """Follow a page of the manual, in an empty folder.

    Each `$ lexforge …` or `$ cd …` line of a ```console block is run, and each line shown under it
    must be in what it printed, spacing aside; `…` stands for anything. A block that opens with
    ```KIND title="PATH" is written to PATH. Other blocks are left alone.
    """

    def run_doc(page):
        text = (ROOT / page).read_text("utf-8")
        commands = 0
        for info, body in re.findall(r"^```([^\n]*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
            if title := re.search(r'title="(.+?)"', info):
                Path(title[1]).parent.mkdir(parents=True, exist_ok=True)
                Path(title[1]).write_text(body, "utf-8")
            elif info == "console":
                for step in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
                    line, *shown = step.splitlines()
                    program, *args = shlex.split(line, comments=True)
                    if program == "cd":
                        monkeypatch.chdir(*args)
                        continue
                    assert program == "lexforge", line
                    printed = " ".join(run(*args).output.split())
                    commands += 1
                    for expected in shown:
                        parts = (re.escape(" ".join(p.split())) for p in expected.split("…"))
                        assert re.search(".*".join(parts), printed), (line, expected, printed)
        assert commands, f"{page} has no commands"

    return run_doc


@pytest.fixture(scope="session")
def conllu():
    """CoNLL-U from `form/lemma/UPOS/head/deprel[/feats]` words. An empty lemma is the form."""

    def conllu(text):
        lines = []
        for number, word in enumerate(text.split(), 1):
            form, lemma, upos, head, deprel, *feats = word.split("/")
            cells = number, form, lemma or form.lower(), upos, "_", *(feats or "_"), head, deprel
            lines.append("\t".join(map(str, cells)) + "\t_\t_\n")
        return "".join(lines) + "\n"

    return conllu


@pytest.fixture
def lexicon():
    """Columns of a store's `entries`, by source and target."""

    def lexicon(columns="status", db="lexforge.duckdb"):
        rows = Project(db=db).query(f"SELECT source, target, {columns} FROM entries")
        values = [list(row.values()) for row in rows]
        return {(s, t): rest[0] if len(rest) == 1 else tuple(rest) for s, t, *rest in values}

    return lexicon


@pytest.fixture(scope="session")
def invented():
    """Sentence pairs of two made-up languages, in which `sN` is `tN` and neighbours may swap."""

    def invented(count, words=60):
        chance = random.Random(count)
        for _ in range(count):
            source = chance.sample(range(words), chance.randint(3, 9))
            target = source[1::-1] + source[2:] if source[0] % 3 == 0 else source
            yield " ".join(f"s{n}" for n in source), " ".join(f"t{n}" for n in target)

    return lambda *args: "".join("\t".join(pair) + "\n" for pair in invented(*args))


@pytest.fixture
def served(monkeypatch):
    """Serve a folder on loopback, and give its address."""
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    servers = []

    def served(folder):
        handler = partial(SimpleHTTPRequestHandler, directory=Path(folder).resolve())
        servers.append(ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}"

    yield served
    for server in servers:
        server.shutdown()
        server.server_close()
