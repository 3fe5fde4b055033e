"""Compute synonyms/LANGUAGE.tsv.gz: python lexicons/make_synonyms.py pt [WORDNET…]

The table lets `align` weigh synonyms where no wordnet has been fetched. It scores each pair of
common words by how many of their senses they share, and lists their derivations.
Needs `lexforge fetch wordnet-pt wordnet-en`.
"""

import sys
from pathlib import Path

from lexforge.align.meanings import Meanings
from lexforge.cli.common.output import TerminalReporter
from lexforge.expand.word_list import load_word_list
from lexforge.formats.synonyms import write_synonyms
from lexforge.project.resources.wordnets import load_wordnet
from lexforge.project.workspace import Workspace

FOLDER = Path(__file__).parent
COMMON = 0.2  # per million words
CREDIT = (
    "Computed by lexicons/make_synonyms.py from the Portuguese wordnet and wordfreq: see"
    " docs/credits.md. Licence: CC BY-SA 4.0."
)


def main(language: str, *wordnets: str) -> None:
    project = Workspace(FOLDER.parent, reporter=TerminalReporter())
    wordnet = load_wordnet(project, wordnets or [f"wordnet-{language}"], language)
    rates, meanings = load_word_list(language).rates, Meanings(wordnet=wordnet)
    common = {
        word
        for word, senses in wordnet.senses.items()
        if (rates.get(word, 0) >= COMMON or word.isdigit()) and any(s.lemma == word for s in senses)
    }
    pairs = (
        (word, other, score)
        for word in sorted(common)
        for other, score in (
            *sorted(meanings.synonyms(word).items()),
            *((derived, None) for derived in sorted(meanings.derived(word))),
        )
        if word < other and other in common
    )
    (FOLDER / "synonyms").mkdir(exist_ok=True)
    write_synonyms(FOLDER / "synonyms" / f"{language}.tsv.gz", pairs, CREDIT)


if __name__ == "__main__":
    main(*sys.argv[1:])
