"""Compute the shipped pt–LGP lexicon: python lexicons/regenerate.py

It is made from what `lexforge fetch` gets under the names lgp-corpus, wordnet-pt, wordnet-en,
nomlex-pt and morphynet-pt.
"""

import json
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lexforge import Entry, Project
from lexforge.cli.common.output import TerminalReporter
from lexforge.expand.derivation import LINK, LIST
from lexforge.expand.word_list import load_word_list
from lexforge.formats.dictionaries.files import write_dictionary
from lexforge.languages import Pair
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.resources.encoders import word_vectors_for
from lexforge.project.resources.wordnets import load_wordnet
from lexforge.records import LOOSE_METHODS
from lexforge.text.decoding import fold
from lexforge.text.sign_names import named_for
from lexforge.translate.lexical import LOOSE_ENOUGH

FILE = Path(__file__).with_name("pt-lgp.tsv")
PAIR = Pair("pt", "lgp")
CORPUS, WORDNETS = "lgp-corpus", ("wordnet-pt", "wordnet-en")
DERIVATIONS = ("nomlex-pt", "morphynet-pt")
# Nobody reviews what is shipped, so a sign other than the word's own gloss needs more than a usable
# score. An observed one needs this score, or else to be near its word in meaning.
SURE = 0.8
# Any other needs this score, a word in use (per million words), and this cosine to the known word.
LIKELY, IN_USE = 0.6, 0.1
NEAR = {"derivation": 0.7, "synonym": 0.85}
# The wordnet knows an everyday word well, so less is asked of its score and its vector.
EVERYDAY, NEAR_ENOUGH = 30, 0.55
GRAMMATICAL = ("PRON", "DET", "AUX")
CREDITS = (
    "Computed by lexicons/regenerate.py. No LGP signer has reviewed it.",
    "From the LGP corpus of EP2LGP5.0 (Sousa, Coheur and Moita, 2023), CC0 1.0.",
    "Expanded with OpenWordnet-PT, Princeton WordNet, NomLex-PT, MorphyNet, wordfreq and simplemma:"
    " see docs/credits.md.",
    "Licence: CC BY-SA 4.0.",
)
DETAILS = "SELECT entry_id, arg_max(details, score)::VARCHAR AS details FROM evidence GROUP BY 1"
CAPITALISED = """
    SELECT word FROM (
        SELECT unnest(source_words[2:]) AS word, unnest(source_tokens[2:]) AS token FROM sentences
    ) GROUP BY word HAVING bool_and(token <> lower(token))
"""


class Names:
    """Tells words and places from people, whom the corpus names and the lexicon must not."""

    def __init__(self, project: Project) -> None:
        self.wordnet = load_wordnet(project, WORDNETS, PAIR.source)
        self.vocabulary = load_word_list(PAIR.source)
        self.capitalised = {row["word"] for row in project.query(CAPITALISED)}

    def _kinds(self, word: str) -> set[str]:
        """The lexicographer files of a word's named senses, and "" if it has a common one."""
        wordnet = self.wordnet
        return {
            wordnet.lexfiles[synset] if wordnet.linked(synset, "instance") else ""
            for synset in wordnet.synsets(word)
        }

    def is_place(self, word: str) -> bool:
        return "noun.location" in self._kinds(word) and "noun.person" not in self._kinds(word)

    def is_adjective(self, word: str) -> bool:
        """Such a word names nobody, though the corpus may have it only in a title."""
        return any(self.wordnet.tags[synset] == "ADJ" for synset in self.wordnet.synsets(word))

    def is_common(self, word: str) -> bool:
        """A word of the dictionary, which leaves out typing slips too."""
        kinds = self._kinds(word)
        listed = self.vocabulary.lemma_of.get(word, "").islower()
        known = "" in kinds or (listed and "noun.person" not in kinds)
        everyday = self.vocabulary.rate(word) >= EVERYDAY and listed and kinds == {""}
        return known and (word not in self.capitalised or everyday or self.is_adjective(word))

    def impersonal(self, entry: Entry) -> Entry | None:
        if re.search(r"\b(NG|DT) ?\(|\d", f"{entry.source} {entry.target}"):
            return None
        if self.is_place(word := entry.source.lower()):
            return entry
        words = re.findall(r"[^\W_]+", word + " " + re.sub(r"\S+ ?\(", "", entry.target).lower())
        if not all(self.is_common(w) or self.is_place(w) for w in words):
            return None
        tags = [tag for tag in (entry.pos, *entry.other_pos) if tag != "PROPN"]
        if not tags and (self.is_adjective(word) or self.vocabulary.rate(word) >= EVERYDAY):
            tags = [self.wordnet.tags[synset] for synset in self.wordnet.synsets(word)][:1]
        return replace(entry, pos=tags[0], other_pos=tuple(tags[1:])) if tags else None


def is_namesake(entry: Entry) -> bool:
    return fold(named_for(entry.target)) == fold(entry.source).replace("-", " ")


def is_useful(entry: Entry, details: Mapping[str, Any], rate: float) -> bool:
    score, method, words = entry.score or 0, entry.methods[0], entry.source.split()
    if method in LOOSE_METHODS:
        return score >= LOOSE_ENOUGH and rate >= IN_USE / 10
    if not entry.usable or is_namesake(entry) or method == "variant":
        return entry.usable
    near = details.get("nearness", 0) >= (
        NEAR_ENOUGH if rate >= EVERYDAY else NEAR.get(method, 0.7)
    )
    if entry.pos in GRAMMATICAL:  # these stand near one another's signs: meu, EU; eles, ELE
        return False
    if entry.observed:
        return (score >= SURE or near) and (len(words) == 1 or entry.frequency > 1)
    narrower = len(words) > 1 and not set(words).isdisjoint(details["from"])  # azul claro
    formed = method != "derivation" or details["rule"] not in (LINK, LIST)
    likely = entry.rank == 1 and (score >= LIKELY or rate >= EVERYDAY)
    return likely and rate >= IN_USE and near and formed and not narrower


def shippable(project: Project) -> Iterator[Entry]:
    """What the translator can use, less people and all that was derived from them."""
    names, entries = Names(project), merged_lexicon(project, PAIR)
    details = {row["entry_id"]: json.loads(row["details"]) for row in project.query(DETAILS)}
    table, seen = word_vectors_for(project, PAIR.source), [e for e in entries if e.observed]
    glosses = (names.vocabulary.lemma_of.get(w := named_for(e.target), w) for e in seen)
    cosines = (table.encode(e.source for e in seen) * table.encode(glosses)).sum(axis=1)
    details |= {entry.id: {"nearness": cosine} for entry, cosine in zip(seen, cosines, strict=True)}
    rate = names.vocabulary.rate
    useful = (e for e in entries if is_useful(e, details[e.id], rate(e.source.lower())))
    kept = [entry for entry in map(names.impersonal, useful) if entry]
    ids = {entry.id for entry in kept}
    for entry in kept:
        if ids.issuperset(entry.parents):
            yield replace(entry, score=round(entry.score or 0, 3))


def write(project: Project) -> None:
    entries = list(shippable(project))
    write_dictionary(FILE, entries, PAIR, credits=CREDITS)
    click.echo(f"{len(entries):,} entries", err=True)


@click.command(help=__doc__)
def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # The empty lexicon keeps what is shipped now out of what will be.
        Path(scratch, "lexforge.toml").write_text(f'pair = "{PAIR}"')
        Path(scratch, "lexicons").mkdir()
        Path(scratch, "lexicons", FILE.name).write_text("source\ttarget\n")
        project = Project(scratch, reporter=TerminalReporter())
        project.align(CORPUS, wordnets=WORDNETS)
        project.expand(wordnets=WORDNETS, derivations=DERIVATIONS)
        write(project)


if __name__ == "__main__":
    main()
