"""Compute vectors/LANGUAGE.npz: python lexicons/make_vectors.py pt [WORDNET ENGLISH_WORDNET]

The table lets commands compare meanings without an encoder. It holds the language's commonest
lemmas. The encoder knows English best, so each word's vector is joined by those of the English
words and definitions that the wordnets give for its senses. Needs lexforge[meaning], and
`lexforge fetch wordnet-pt wordnet-en`.
"""

import sys
from pathlib import Path

from lexforge.cli.common.output import TerminalReporter
from lexforge.expand.language import Language
from lexforge.expand.space import ENCODED, definitions, sparse_rows
from lexforge.expand.word_list import load_word_list
from lexforge.formats.expansion_rules import read_concepts, read_morphology
from lexforge.formats.vectors import write_vector_table
from lexforge.meaning.encoder import Vectors, unit
from lexforge.meaning.word_vectors import principal
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.resources.wordnets import load_wordnet
from lexforge.project.workspace import Workspace

FOLDER = Path(__file__).parent
ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
ENGLISH = 0.7  # the weight of a word's English senses beside its own vector
DEFINITION = 0.7  # and of a sense's definition beside its words
CREDIT = (
    f"Computed by lexicons/make_vectors.py with {ENCODER} (Apache 2.0), from the words of the Open"
    " Multilingual Wordnet, Princeton WordNet, wordfreq and simplemma. Licence: CC BY-SA 4.0."
)


def encoded(project: Workspace, code: str, wordnet: str) -> tuple[Language, list[str], Vectors]:
    language = Language(
        load_wordnet(project, [wordnet], code),
        load_word_list(code),
        read_morphology(FOLDER / "derivation" / f"{code}.toml"),
        read_concepts(FOLDER / "concepts.tsv.gz"),
    )
    words = language.headwords[:ENCODED]
    vectors = word_vectors_for(project, code, encoder_for(project, ENCODER)).encode(words)
    return language, words, unit(vectors - vectors.mean(axis=0))


def main(code: str, wordnet: str = "", english_wordnet: str = "wordnet-en") -> None:
    project = Workspace(FOLDER.parent, reporter=TerminalReporter())
    english, words, vectors = encoded(project, "en", english_wordnet)
    places = {ili: place for place, ili in enumerate(english.wordnet.ilis) if ili}
    size = len(english.wordnet.ilis)
    members = sparse_rows(map(english.senses.prior, words), size).T.sqrt()
    defined = definitions(english, {word: row for row, word in enumerate(words)})
    concepts = unit(unit(members @ vectors) + DEFINITION * unit(defined @ vectors))

    language, words, vectors = encoded(project, code, wordnet or f"wordnet-{code}")
    ilis = language.wordnet.ilis
    senses = (
        {places[ilis[synset]]: share for synset, share in shares.items() if ilis[synset] in places}
        for shares in map(language.senses.prior, words)
    )
    joined = unit(vectors + ENGLISH * (sparse_rows(senses, size) @ concepts))
    (FOLDER / "vectors").mkdir(exist_ok=True)
    write_vector_table(FOLDER / "vectors" / f"{code}.npz", words, principal(joined), CREDIT)


if __name__ == "__main__":
    main(*sys.argv[1:])
