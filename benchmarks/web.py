"""How long the workbench's pages take with 500,000 entries and 50,000 sentence pairs.

python benchmarks/web.py [STORE]

The store is made up from Portuguese syllables. It is kept at STORE, if one is named, and used
again. A tenth of its signs have a clip, and half its sentences a video. Each page is fetched over
HTTP from `lexforge serve`'s own server, in Portuguese, once that has warmed up. The server opens
the store for each request, as it always does.
"""

import random
import statistics
import sys
import tempfile
import threading
import time
from itertools import accumulate
from pathlib import Path

import httpx

from lexforge.heap import seldom_collected
from lexforge.languages import Pair
from lexforge.project.runs import record
from lexforge.project.workspace import Workspace
from lexforge.records import Clip, Evidence, Media, Run, SentenceColumns, SignRecord
from lexforge.web.app import create_app
from lexforge.web.server import HOST, listen, warm_up

WORDS, TRANSLATIONS, SENTENCES, REPEATS = 100_000, 5, 50_000, 5
PAIR = Pair("pt", "lgp")
TEXT = "Ontem o meu irmão não comprou a casa da avó."


def vocabulary(chance):
    onsets = [*"bcdfgjlmnprstvz", "ch", "lh", "nh", "br", "tr", "pr"]
    syllables = [onset + vowel for onset in onsets for vowel in [*"aaeeiioouáéó", "ão", "ar", "es"]]
    words = dict.fromkeys(["casa", "irmão", "comprar", "avó", "ontem"])
    while len(words) < WORDS:
        words["".join(chance.choices(syllables, k=chance.randint(2, 4)))] = None
    return list(words)


def fill(project):
    chance = random.Random(1)
    words = vocabulary(chance)
    zipf = list(accumulate(1 / rank for rank in range(1, WORDS + 1)))

    def evidence():
        for rank, word in enumerate(words, 1):
            others = [other for other in chance.sample(words, TRANSLATIONS) if other != word]
            for place, target in enumerate([word, *others][:TRANSLATIONS]):
                method = chance.choice(("hmm", "hmm", "synonym", "pivot"))
                score = round(chance.random() ** (0.3 + place), 4)
                reason = f"linked in {chance.randint(1, 99)} sentence pairs"
                yield Evidence(word, target.upper(), method, score, reason, "NOUN", WORDS // rank)

    def sentences():
        for line in range(1, SENTENCES + 1):
            source = chance.choices(words, cum_weights=zipf, k=10)
            text, start = " ".join(source), line % 500 * 5000
            links = " ".join(f"{n}-{n}" for n in range(10))
            times = list(map(str, range(start, start + 5001, 500)))
            yield (
                text, text.upper(), links, chance.random(), line, f"{line // 500}.eaf",
                start, start + 5000, " ".join(times[:-1]), " ".join(times[1:]),
            )  # fmt: skip

    signs = [
        SignRecord(
            "lgp", word.upper(), uses=WORDS // n, clips=[Clip(f"{word}.mp4")] * (n % 10 == 1)
        )
        for n, word in enumerate(words, 1)
    ]
    media = {f"{n}.eaf": [Media(f"{n}.mp4")] for n in range(SENTENCES // 1000)}
    run = Run("align", PAIR, "made-up")
    entries, (*columns, starts, ends) = list(evidence()), zip(*sentences(), strict=True)
    batch = SentenceColumns(*columns, starts_ms=starts, ends_ms=ends)
    record(project, run, entries, [batch], records=signs, media=media)


def requests(client):
    entry = {"source": "casa", "target": "CASA"}
    pages = {
        "overview": ("/", {}),
        "search, a word": ("/search", {"q": "irmao"}),
        "search, one letter": ("/search", {"q": "a"}),
        "search, no match": ("/search", {"q": "casxa"}),
        "search, an inflected form": ("/search", {"q": "compraram"}),
        "search, wildcards": ("/search", {"q": "*ção"}),
        "words under a letter": ("/search", {"letter": "m"}),
        "all signs": ("/search", {"side": "target"}),
        "all words, page 2,000": ("/search", {"page": 2000}),
        "entry of the commonest word": ("/entry", entry),
        "concordance": ("/concordance", {"q": "casa"}),
        "review": ("/review", {}),
        "review, filtered, mid-queue": ("/review", {"method": "hmm", "min": 0.2, **entry}),
        "review, as a list": ("/review", {"view": "list"}),
        "page of the commonest sign": ("/sign", {"gloss": "CASA"}),
        "translate": ("/translate", {"text": TEXT}),
        "a sentence's clips": ("/watch", {"gloss": ["ONTEM", "IRMÃO", "AVÓ", "CASA", "COMPRAR"]}),
        "disputes": ("/disputes", {}),
        "files": ("/files", {}),
    }
    for name, (path, query) in pages.items():
        yield name, lambda path=path, query=query: client.get(path, params=query)

    def decide():
        return client.post("/decisions", data={"action": "accept", "ask": 1, **entry})

    yield "a decision", decide
    yield "the card after a decision", lambda: client.get("/review"), decide
    # Last, as it sets off a search that goes on behind the page.
    yield "duplicates", lambda: client.get("/duplicates")


def timed(request, before=None):
    if before:
        before()
    wall, cpu = time.perf_counter(), time.process_time()
    response = request()
    assert response.status_code in (200, 303), response.text
    return 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)


def opened(store):
    """The project in the store's folder, with an empty file for each video that is asked for."""
    project = Workspace(Path(store).parent, db=store)
    if not project.db.exists():
        fill(project)
    for name in ("casa", *range(SENTENCES // 1000)):
        (project.folder / f"{name}.mp4").touch()
    return project


def main(store):
    project = opened(store)
    app, start = create_app(project), time.process_time()
    warm_up(app)
    print(f"Warming up took {time.process_time() - start:.1f} CPU seconds.")
    server = listen(app, 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(f"{'ms':30}{'first':>8}{'best':>8}{'median':>8}{'CPU':>8}")
    with httpx.Client(base_url=f"http://{HOST}:{server.port}", trust_env=False, timeout=60) as web:
        web.headers["Accept-Language"] = "pt-PT"
        for name, *request in requests(web):
            first, _ = timed(*request)
            walls, cpus = zip(*(timed(*request) for _ in range(REPEATS)), strict=True)
            figures = first, min(walls), statistics.median(walls), statistics.median(cpus)
            print(f"{name:30}" + "".join(f"{figure:8.0f}" for figure in figures))
    server.shutdown()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, seldom_collected():  # as every command is
        main(sys.argv[1] if sys.argv[1:] else Path(folder) / "big.duckdb")
