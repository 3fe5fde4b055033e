"""How long the workbench's pages take with 500,000 entries and 50,000 sentence pairs.

python benchmarks/web.py [STORE]

The store is made up from Portuguese syllables. It is kept at STORE, if one is named, and used
again. Each page is fetched over HTTP from `lexforge serve`'s own server, after one warm-up. The
server opens the store for each request, as it always does.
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

from lexforge.languages import Pair
from lexforge.project.runs import record
from lexforge.project.workspace import Workspace
from lexforge.records import AlignedSegment, Evidence, Run, Segment
from lexforge.web.app import create_app
from lexforge.web.server import HOST, listen

WORDS, TRANSLATIONS, SENTENCES, REPEATS = 100_000, 5, 50_000, 7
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
            target = [word.upper() for word in source]
            segment = Segment(" ".join(source), " ".join(target), line, "made-up.tsv")
            links = " ".join(f"{n}-{n}" for n in range(10))
            yield AlignedSegment(segment, source, target, links, quality=chance.random())

    record(project, Run("align", PAIR, "made-up.tsv"), evidence(), sentences())


def requests(client):
    entry = {"source": "casa", "target": "CASA"}
    pages = {
        "overview": ("/", {}),
        "search, a word": ("/search", {"q": "irmao"}),
        "search, one letter": ("/search", {"q": "a"}),
        "search, no match": ("/search", {"q": "casxa"}),
        "all words, page 2,000": ("/search", {"page": 2000}),
        "entry of the commonest word": ("/entry", entry),
        "concordance": ("/concordance", {"q": "casa"}),
        "review": ("/review", {}),
        "review, filtered, mid-queue": ("/review", {"method": "hmm", "min": 0.2, **entry}),
        "translate": ("/translate", {"text": TEXT}),
    }
    for name, (path, query) in pages.items():
        yield name, lambda path=path, query=query: client.get(path, params=query)
    yield "a decision", lambda: client.post("/decisions", data={"action": "accept", **entry})


def timed(request):
    wall, cpu = time.perf_counter(), time.process_time()
    response = request()
    assert response.status_code in (200, 303), response.text
    return 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)


def main(store):
    project = Workspace(db=store)
    if not project.db.exists():
        fill(project)
    server = listen(create_app(project), 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(f"{'ms':30}{'first':>8}{'best':>8}{'median':>8}{'CPU':>8}")
    with httpx.Client(base_url=f"http://{HOST}:{server.port}", trust_env=False, timeout=60) as web:
        for name, request in requests(web):
            first, _ = timed(request)
            walls, cpus = zip(*(timed(request) for _ in range(REPEATS)), strict=True)
            figures = first, min(walls), statistics.median(walls), statistics.median(cpus)
            print(f"{name:30}" + "".join(f"{figure:8.0f}" for figure in figures))
    server.shutdown()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1] if sys.argv[1:] else Path(folder) / "big.duckdb")
