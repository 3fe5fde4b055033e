"""Fit expansion-weights.toml on dictionaries that give each sign several keywords.

python lexicons/make_weights.py --dictionary PAIR WORDNET LEXICON FURTHER [--dictionary …]

LEXICON has each sign's main keywords, and FURTHER its others, as a word, a tab and a sign. The
weights are those that best predict FURTHER from LEXICON. Needs lexforge[meaning].
"""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import click
import numpy as np

from lexforge import Entry
from lexforge.cli.common.output import TerminalReporter
from lexforge.expand import odds
from lexforge.expand.expansion import Expander, Known, Model
from lexforge.formats.expansion_rules import WEIGHT_TABLES
from lexforge.languages import Pair
from lexforge.project.commands.expand import load_language
from lexforge.project.resources.derivations import derivations_for
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.resources.wordnets import find_wordnets
from lexforge.project.workspace import Workspace

FILE = Path(__file__).with_name("expansion-weights.toml")
ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
START, FIRMNESS = {"meaning": -3.0, "sign": 2.0}, 0.3
HEADER = """\
# The weights of expansion's score, in log odds for one unit of each clue: see docs/expansion.md.
# Fitted by make_weights.py on the keywords of sign-language dictionaries, of which it holds none.
"""


def pairs(path: str | Path) -> list[list[str]]:
    lines = Path(path).read_text("utf-8").lower().splitlines()
    return [line.split("\t")[:2] for line in lines if line != "source\ttarget"]


def keywords(path: str | Path) -> dict[str, set[str]]:
    signs = defaultdict(set)
    for word, sign in pairs(path):
        signs[word].add(sign)
    return dict(signs)


def cases(project: Workspace, pair: str, wordnet: str, lexicon: str, further: str) -> list[Known]:
    """A dictionary's leads with the encoder and without. Its further words are asked for."""
    languages, right = Pair.parse(pair), keywords(further)
    code = languages.source
    sources, attested = find_wordnets(project, [wordnet], code), derivations_for(project, code)
    language = load_language(project, code, sources, attested)
    entries = [Entry(word, sign, score=1.0) for word, sign in pairs(lexicon)]
    encoded = word_vectors_for(project, code, encoder_for(project, ENCODER))
    return [
        Expander(entries, languages, language, vectors=vectors, asked=right).cases(right)
        for vectors in (encoded, None)
    ]


def fitted(dictionaries: Sequence[Sequence[Known]]) -> Model:
    """Each dictionary counts as the root of its size, so that a small one is not drowned."""
    model = {}
    for table, sets in zip(WEIGHT_TABLES, zip(*dictionaries, strict=True), strict=True):
        sizes = [len(one.right) for one in sets]
        counts = np.repeat(np.sqrt(max(sizes) / np.array(sizes)), sizes)
        rows, _, right = map(np.concatenate, zip(*sets, strict=True))
        model[table] = odds.refitted(rows, right, START, FIRMNESS, counts)
    return model


def written(model: Model) -> str:
    lines = [HEADER]
    for table, weights in model.items():
        lines.append(f"\n[{table}]\n")
        for name, weight in weights.items():
            saying = odds.CLUES[name].saying.format(known="the known word")
            lines.append(f"{f'{name} = {weight}':<25} # {saying}\n")
    return "".join(lines)


@click.command(help=__doc__)
@click.option("--dictionary", "dictionaries", nargs=4, multiple=True, required=True)
def main(dictionaries: Sequence[Sequence[str]]) -> None:
    project = Workspace(FILE.parents[1], reporter=TerminalReporter())
    FILE.write_text(written(fitted([cases(project, *files) for files in dictionaries])), "utf-8")


if __name__ == "__main__":
    main()
