"""Compute the shipped pt–LGP lexicon and transfer rules.

python lexicons/regenerate.py --wordnet FILE CORPUS [CORPUS…]
"""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import click

from lexforge import Entry, Project
from lexforge.cli.common.output import TerminalReporter
from lexforge.expand.word_list import load_word_list
from lexforge.formats.dictionaries.files import write_dictionary
from lexforge.formats.grammar.rules import write_rules
from lexforge.languages import Pair
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.translators import stored_rules
from lexforge.project.wordnets import load_wordnet
from lexforge.records import LOOSE_METHODS
from lexforge.translate.counted.attestation import MIN_COUNT
from lexforge.translate.lexical import LOOSE_ENOUGH

ROOT = Path(__file__).resolve().parents[1]
PAIR = Pair("pt", "lgp")
LEXICON, RULES = "lexicons/pt-lgp.tsv", "translator/pt-lgp.rules.tsv"
# Nobody reviews what is shipped. So a sign other than the word's own gloss, which at least would be
# marked as a guess, needs this score, and if it was observed, this many links.
SURE, LINKS = 0.9, 2
CORPUS_CREDIT = (
    "Computed by lexicons/regenerate.py. No LGP signer has reviewed it.",
    "From the LGP corpus of EP2LGP5.0 (Sousa, Coheur and Moita, 2023), CC0 1.0.",
)
WORDNET_CREDIT = (
    "Expanded with OpenWordnet-PT, Princeton WordNet, wordfreq and simplemma: see docs/credits.md.",
    "Licence: CC BY-SA 4.0.",
)
LINKED = "SELECT entry_id, (details->>'count')::DOUBLE AS links FROM evidence WHERE observed"
CAPITALISED = """
    SELECT word FROM (
        SELECT unnest(source_words[2:]) AS word, unnest(source_tokens[2:]) AS token FROM sentences
    ) GROUP BY word HAVING bool_and(token <> lower(token))
"""


class Names:
    """Tells words and places from people, whom the corpus names and the lexicon must not."""

    def __init__(self, project: Project, wordnets: Sequence[str | Path]) -> None:
        self.wordnet = load_wordnet(project, wordnets, PAIR.source)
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
        return known and (word not in self.capitalised or self.is_adjective(word))

    def impersonal(self, entry: Entry) -> Entry | None:
        if re.search(r"\b(NG|DT)\(|\d", f"{entry.source} {entry.target}"):
            return None
        if self.is_place(entry.source.lower()):
            return entry
        words = re.findall(r"\w+", entry.source + " " + re.sub(r"\w+\(", "", entry.target))
        if not all(self.is_common(w) or self.is_place(w) for w in map(str.lower, words)):
            return None
        tags = [tag for tag in (entry.pos, *entry.other_pos) if tag != "PROPN"]
        tags = tags or ["ADJ"] * self.is_adjective(entry.source)
        return replace(entry, pos=tags[0], other_pos=tuple(tags[1:])) if tags else None


def is_useful(entry: Entry, links: Mapping[str, float]) -> bool:
    score = entry.score or 0
    if entry.methods[0] in LOOSE_METHODS:
        return score >= LOOSE_ENOUGH
    if " " not in entry.source and entry.target.lower() == entry.source.lower():
        return entry.usable
    return score >= SURE and (not entry.observed or links.get(entry.id, 0) > LINKS - 0.5)


def shippable(
    entries: Sequence[Entry], names: Names, links: Mapping[str, float]
) -> Iterator[Entry]:
    """What the translator can use, less people and all that was derived from them."""
    kept = [
        entry
        for entry in map(names.impersonal, (e for e in entries if is_useful(e, links)))
        if entry
    ]
    ids = {entry.id for entry in kept}
    for entry in kept:
        if ids.issuperset(entry.parents):
            yield replace(entry, score=round(entry.score or 0, 3))


def regenerate(corpora: Sequence[Path], wordnets: Sequence[str | Path], folder: Path) -> None:
    """Write the lexicon and the rules under a project's folder."""
    with tempfile.TemporaryDirectory() as scratch:
        # The empty files keep what is shipped now out of what will be.
        for name, text in (("lexforge.toml", f'pair = "{PAIR}"'), (LEXICON, "source\ttarget\n")):
            Path(scratch, name).parent.mkdir(exist_ok=True)
            Path(scratch, name).write_text(text)
        project = Project(scratch, reporter=TerminalReporter())
        project.align(*corpora)
        project.learn(*corpora)
        project.expand(wordnets=wordnets)
        links = {row["entry_id"]: row["links"] for row in project.query(LINKED)}
        entries = list(shippable(merged_lexicon(project, PAIR), Names(project, wordnets), links))
        rules = [rule for rule in stored_rules(project, PAIR) if rule.total >= MIN_COUNT]
    for name in (LEXICON, RULES):
        (folder / name).parent.mkdir(exist_ok=True)
    write_dictionary(folder / LEXICON, entries, PAIR, credits=CORPUS_CREDIT + WORDNET_CREDIT)
    write_rules(folder / RULES, rules, CORPUS_CREDIT)
    click.echo(f"{len(entries):,} entries and {len(rules):,} rules", err=True)


@click.command(help=__doc__)
@click.argument("corpora", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--wordnet", "wordnets", multiple=True, required=True, metavar="FILE|ID")
def main(corpora: Sequence[Path], wordnets: Sequence[str]) -> None:
    regenerate(corpora, wordnets, ROOT)


if __name__ == "__main__":
    main()
