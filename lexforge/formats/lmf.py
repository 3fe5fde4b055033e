"""WN-LMF files, read by `wn` and cut down to the columns that lexforge uses."""

from __future__ import annotations

import gc
import re
import tarfile
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.languages import language
from lexforge.progress import SILENT, Reporter
from lexforge.text.decoding import normalise, read_text
from lexforge.text.unpacking import read_bytes

# Each relation is kept in one direction. These are the names that point the same way…
_FORWARD = {
    "hypernym": "hypernym",
    "instance_hypernym": "instance",
    "mero_part": "part",
    "mero_member": "member",
    "mero_substance": "substance",
    "similar": "similar",
    "also": "also",
    "antonym": "antonym",
    "anto_gradable": "antonym",
    "anto_simple": "antonym",
    "anto_converse": "antonym",
    "derivation": "derivation",
    "pertainym": "derivation",
    "participle": "derivation",
}
# … and these point the other way.
_BACKWARD = {
    "hyponym": "hypernym",
    "instance_hyponym": "instance",
    "holo_part": "part",
    "holo_member": "member",
    "holo_substance": "substance",
}
_UPOS = {"n": "NOUN", "v": "VERB", "a": "ADJ", "s": "ADJ", "r": "ADV"}

_PROLOGUE = re.compile(r"\A(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*>)*+", re.DOTALL)
_HEADER = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE LexicalResource SYSTEM "https://globalwordnet.github.io/schemas/WN-LMF-1.4.dtd">\n'
)
_GIVE_LMF = "Give a wordnet in WN-LMF, the Global WordNet Association's XML format."

Links = dict[str, list[int]]  # a relation's name to its pairs, flat: from, to, from, to…


@dataclass
class LmfLexicon:
    """One wordnet as its file has it. Synsets and senses are known by their positions."""

    id: str
    version: str
    language: str
    requires: list[str]  # id:version of the wordnets that hold its relations
    ilis: list[str] = field(default_factory=list)  # one for each synset, as are the next two
    tags: list[str] = field(default_factory=list)
    lexfiles: list[str] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)  # one for each sense, as are the next two
    synsets: list[int] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    synset_links: Links = field(default_factory=dict)
    sense_links: Links = field(default_factory=dict)
    definitions: list[str] = field(default_factory=list)  # one for each synset, often empty

    @property
    def specifier(self) -> str:
        return f"{self.id}:{self.version}"


def _links(items: list[Any], places: Mapping[str, int]) -> Links:
    """The items' relations. One that leads to nothing in the file is dropped."""
    found: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for here, item in enumerate(items):
        for relation in item.get("relations", ()):
            there = places.get(relation["target"], here)
            if there == here:
                continue
            if name := _FORWARD.get(relation["relType"]):
                found[name].add((here, there))
            elif name := _BACKWARD.get(relation["relType"]):
                found[name].add((there, here))
    return {name: [end for pair in sorted(found[name]) for end in pair] for name in found}


def _compact(source: Any) -> LmfLexicon:
    required = [f"{other['id']}:{other['version']}" for other in source.get("requires", ())]
    lexicon = LmfLexicon(source["id"], source["version"], language(source["language"]), required)
    synsets = source.get("synsets", [])
    places = {synset["id"]: place for place, synset in enumerate(synsets)}
    for synset in synsets:
        lexicon.ilis.append("" if synset["ili"] == "in" else synset["ili"])  # "in" asks for one
        lexicon.tags.append(_UPOS.get(synset.get("partOfSpeech"), ""))
        lexicon.lexfiles.append(synset.get("lexfile") or (synset["meta"] or {}).get("subject", ""))
        lexicon.definitions.append(" ".join(d["text"] for d in synset.get("definitions", ())[:1]))
    senses = []
    for entry in source.get("entries", ()):
        lemma = " ".join(entry["lemma"]["writtenForm"].replace("_", " ").split())
        for sense in entry.get("senses", ()):
            if lemma and (place := places.get(sense["synset"])) is not None:
                senses.append(sense)
                lexicon.lemmas.append(normalise(lemma))
                lexicon.synsets.append(place)
                lexicon.counts.append(sum(count["value"] for count in sense.get("counts", ())))
                tag = _UPOS.get(entry["lemma"]["partOfSpeech"], "")
                lexicon.tags[place] = lexicon.tags[place] or tag
    lexicon.synset_links = _links(synsets, places)
    lexicon.sense_links = _links(senses, {sense["id"]: place for place, sense in enumerate(senses)})
    return lexicon


def _restate(file: Path, copy: Path, shown: Path) -> int:
    """Copy a file under the one header that `wn` takes. Returns how many lines that lost."""
    text = read_text(file)
    body = _PROLOGUE.sub("", text, count=1)
    if not body.startswith("<LexicalResource"):
        own_dtd = body.startswith("<!DOCTYPE")
        problem = "has a DTD of its own, which is not read" if own_dtd else "is not a wordnet"
        raise InputError(problem, _GIVE_LMF, shown)
    # Version 1.0 differs from the later ones, for a reader, only in this namespace.
    body = body.replace(
        "http://purl.org/dc/elements/1.1/", "https://globalwordnet.github.io/schemas/dc/", 1
    )
    copy.write_text(_HEADER + body, encoding="utf-8")
    return text.count("\n") - body.count("\n") - _HEADER.count("\n")


def _parse(file: Path, scratch: Path, shown: Path, reporter: Reporter) -> list[LmfLexicon]:
    from wn import lmf
    from wn.util import ProgressHandler

    task = f"Reading {shown.name}"

    class Progress(ProgressHandler):
        done = 0

        def update(self, n: int = 1, force: bool = False) -> None:
            self.done += n
            if force or self.done % 10_000 == 0:
                total = self.done if force else int(str(self.kwargs["total"]))
                reporter.progress(task, self.done, total)

    copy = scratch / "wordnet.xml"
    lost = _restate(file, copy, shown)
    collecting = gc.isenabled()
    gc.disable()  # a million small dictionaries, none of them garbage: this halves the time
    try:
        found = lmf.load(copy, progress_handler=Progress)["lexicons"]
        return [_compact(source) for source in found if not source.get("extends")]
    except lmf.LMFError as error:
        problem = str(error.__cause__ or error)
        place = re.search(r"(?::| at) line (\d+)(?:, column \d+)?", problem)
        raise InputError(
            f"is not valid WN-LMF ({problem.replace(place[0], '') if place else problem})",
            "Mend that line, or download the file again.",
            shown,
            int(place[1]) + lost if place else None,
        ) from None
    except InputError as error:
        raise InputError(error.problem, error.remedy, shown) from None
    except (AssertionError, AttributeError, KeyError, TypeError, ValueError) as error:
        # `wn` checks a file's attributes with bare assertions.
        problem = str(error) or "an element lacks a required attribute"
        raise InputError(
            f"is not valid WN-LMF ({problem})", "Check it against the WN-LMF schema.", shown
        ) from None
    finally:
        if collecting:
            gc.enable()


def _resource_files(path: Path, scratch: Path) -> Iterator[Path]:
    """The file itself, or the wordnets in a `wn` package: a folder, or a tar archive of one."""
    import wn
    from wn.project import iterpackages

    package = path
    if not path.is_dir():
        content = read_bytes(path)
        if content[257:262] != b"ustar":
            yield path
            return
        package = scratch / "package.tar"
        package.write_bytes(content)
    try:
        for member in iterpackages(package):
            if member.type == "wordnet":
                yield member.resource_file()
    except (wn.Error, tarfile.TarError) as error:
        raise InputError(f"is not a wordnet package ({error})", _GIVE_LMF, path) from None


def read_lmf(path: str | Path, reporter: Reporter = SILENT) -> list[LmfLexicon]:
    """The wordnets in a WN-LMF file or a `wn` package. Extensions of other wordnets are skipped."""
    path = Path(path)
    with tempfile.TemporaryDirectory() as scratch:
        lexicons = [
            lexicon
            for file in _resource_files(path, Path(scratch))
            for lexicon in _parse(file, Path(scratch), path, reporter)
        ]
    if not lexicons:
        raise InputError("holds no wordnet of its own", "Give a file with a <LmfLexicon>.", path)
    return lexicons


# What each stored relation is called when followed backwards.
INVERSES = {
    "hypernym": "hyponym",
    "instance": "has_instance",
    "part": "part_of",
    "member": "member_of",
    "substance": "substance_of",
    "similar": "similar",
    "also": "also",
    "antonym": "antonym",
    "derivation": "derivation",
}
