import gzip
import hashlib
import io
import json
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import ClassVar

import pytest

WORDS = b"casa\tCASA\n"


def archive():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:xz") as tar:
        for name in ("net/LICENSE", "../../net.xml"):
            member = tarfile.TarInfo(name)
            member.size = 4
            tar.addfile(member, io.BytesIO(b"<a/>"))
    return packed.getvalue()


class Files(BaseHTTPRequestHandler):
    asked: ClassVar = []

    def do_GET(self):
        self.asked.append((self.path, self.headers["Range"]))
        if self.path == "/flaky.tsv":
            return self.flaky()
        if self.path == "/gone.tsv":
            self.send_error(404)
            return
        body = {"/net.tar.xz": archive(), "/wrong.tsv": b"other"}.get(self.path, WORDS)
        self.send_response(200)
        self.send_header("Content-Length", str(len(body) + 100 * (self.path == "/short.tsv")))
        self.end_headers()
        self.wfile.write(body)

    def flaky(self):
        """Busy at first, and then it hangs up after every four bytes."""
        if len(self.asked) == 1:
            return self.send_error(503)
        start = int((self.headers["Range"] or "bytes=0-")[6:-1])
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(WORDS) - start))
        self.end_headers()
        self.wfile.write(WORDS[start : start + 4])

    def log_message(self, *args):
        pass


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A project whose catalogue points at a loopback server."""
    server = HTTPServer(("127.0.0.1", 0), Files)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("LEXFORGE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    checksum = f'sha256 = "{hashlib.sha256(WORDS).hexdigest()}"'
    items = {"words.tsv": checksum, "wrong.tsv": checksum, "short.tsv": "", "gone.tsv": ""}
    items["flaky.tsv"] = checksum
    Files.asked.clear()
    monkeypatch.setattr("lexforge.project.resources.downloads.PAUSES", (0, 0))
    (tmp_path / "catalogue.toml").write_text(
        "".join(
            f'[{file.split(".")[0]}]\nurl = "http://127.0.0.1:{server.server_port}/{file}"\n'
            f'description = "Words"\nlicence = "CC0"\ncredit = "A test"\n{more}\n'
            for file, more in (items | {"net.tar.xz": 'members = ["*.xml"]'}).items()
        )
    )
    (tmp_path / "lexforge.toml").write_text('pair = "pt-lgp"\n[[dictionary]]\nfile = "words"\n')
    yield tmp_path / "cache"
    server.shutdown()
    server.server_close()


def files(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_a_fetched_name_stands_for_a_file_in_the_project(run, cache):
    assert "lexforge fetch words" in run("import", status=1).stderr
    assert Path(run("fetch", "words").stdout.strip()).read_bytes() == WORDS
    run("import")
    assert "1 entries" in run("stats").stdout


@pytest.mark.parametrize(
    ("name", "cause"), [("short", "stopped after 10"), ("gone", "Not Found"), ("wrong", "checksum")]
)
def test_a_broken_download_fetches_nothing_and_gives_the_url(run, cache, name, cause):
    message = run("fetch", name, status=1).stderr
    assert cause in message and f"/{name}.tsv" in message
    assert name == "wrong" or f"lexforge fetch {name} --from FILE" in message
    assert not files(cache / "fetched")


def test_a_download_is_tried_again_and_resumed(run, cache):
    assert Path(run("fetch", "flaky").stdout.strip()).read_bytes() == WORDS
    assert [asked for _, asked in Files.asked] == [None, None, "bytes=4-", "bytes=8-"]


@pytest.mark.parametrize(
    "command",
    [
        ("align",), ("import",), ("learn",), ("analyse",), ("stats", "--coverage"),
        ("corpus", "split"), ("corpus", "rank"), ("corpus", "terms"), ("expand", "--text"),
        ("evaluate", "translation"),
    ],
    ids=" ".join,
)  # fmt: skip
def test_a_fetched_name_stands_for_a_file_in_any_command(run, cache, command):
    assert "lexforge fetch words" in run(*command, "words", status=1).stderr
    run("fetch", "words")
    run(*command, "words")


def test_the_lgp_corpus_has_all_the_pairs_that_it_claims(run, shared, cache):
    fetched = run("fetch", "lgp-corpus", "--from", shared / "lgp/new_pairs_pt_lgp.txt.gz")
    rows = [line for line in Path(fetched.stdout.strip()).read_text().splitlines() if "\t" in line]
    whole = (shared / "lgp/corpus.tsv").read_text() + (shared / "lgp/corpus-extra.tsv").read_text()
    assert rows == whole.splitlines() and f"{len(rows):,}" in fetched.stderr


def test_patterns_are_expanded_for_files_alone_where_the_shell_does_not(run, monkeypatch, root):
    monkeypatch.setattr("lexforge.project.resources.catalogue.EXPANDS_PATTERNS", True)
    Path("a.eaf").write_bytes((root / "parallel/sample.eaf").read_bytes())
    Path("glosas.txt").touch()
    assert "pairs aligned: 40" in run("align", "*.eaf", "--gloss-tier", "glosas*").stderr


def test_a_local_file_is_checked_unpacked_and_a_wrong_one_replaces_nothing(run, cache):
    Path("mine.tsv.gz").write_bytes(gzip.compress(WORDS))
    Path("other.tsv").write_text("other")
    run("fetch", "words", "--from", "mine.tsv.gz")
    assert (
        "other.tsv: is not words" in run("fetch", "words", "--from", "other.tsv", status=1).stderr
    )
    assert [gzip.decompress(file.read_bytes()) for file in files(cache)] == [WORDS]


def test_an_archive_gives_up_the_wanted_member_inside_the_cache(run, cache):
    run("fetch", "net")
    assert files(cache) == [cache / "fetched" / "net" / "net.xml"]


def test_the_catalogue_credits_everything_and_suggests_names(run):
    items = json.loads(run("fetch", "--format", "json").stdout)
    assert {"lgp-corpus", "wordnet-pt", "wordnet-es", "wordnet-en"} <= {i["name"] for i in items}
    assert all(i["licence"] and i["credit"] and i["url"].startswith("https://") for i in items)
    assert "Did you mean wordnet-pt?" in run("fetch", "wordnet_pt", status=1).stderr


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("lgp-corpus", "lgp/new_pairs_pt_lgp.txt.gz"),
        ("apertium-es-pt", "dictionaries/es-pt.dix.xz"),
        ("freedict-en-es", "dictionaries/eng-spa.tei.xz"),
        ("freedict-es-en", "dictionaries/spa-eng.tei.xz"),
        ("freedict-es-pt", "dictionaries/spa-por.tei.xz"),
    ],
)
def test_the_catalogue_checksums_are_those_of_the_real_files(run, shared, cache, name, file):
    assert Path(run("fetch", name, "--from", shared / file).stdout.strip()).is_file()
