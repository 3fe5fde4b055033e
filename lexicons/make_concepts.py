"""Compute concepts.tsv.gz: python lexicons/make_concepts.py ENGLISH_WORDNET

Most wordnets do not say which sense of a word is common. Princeton's does, by the order of its
senses, so each English word's frequency is shared among its senses and added up by concept.
"""

import sys
from collections import Counter, defaultdict
from pathlib import Path

from lexforge.expand.senses import Senses
from lexforge.expand.word_list import load_word_list
from lexforge.formats.expansion_rules import read_morphology
from lexforge.project.resources.wordnets import load_wordnet
from lexforge.project.workspace import Workspace
from lexforge.text.writing import writing_text

FOLDER = Path(__file__).parent
HEADER = """\
# How often each concept is meant, per million words: a rate, then the ILI ids that have it.
# Computed by make_concepts.py from Princeton WordNet 3.0 (WordNet 3.0 licence, Princeton
# University), the Collaborative Interlingual Index (CC BY 4.0) and wordfreq (CC BY-SA 4.0, Robyn
# Speer). Licence: CC BY-SA 4.0.
"""


def main(name: str) -> None:
    wordnet, vocabulary = load_wordnet(Workspace(), [name], "en"), load_word_list("en")
    function_words = read_morphology(FOLDER / "derivation" / "en.toml").function_words
    senses = Senses(wordnet, vocabulary, {})
    rates: Counter[str] = Counter()
    for word in wordnet.senses:
        # "in" is not common as an inch, nor "years" as old age.
        if word in function_words - {"be", "do", "not"} or (
            len(word) < 3 and len(wordnet.synsets(word)) < 9
        ):
            continue
        rate = vocabulary.rate(word) * (1 if vocabulary.lemma_of.get(word, word) == word else 0.1)
        for synset, share in senses.prior(word).items():
            rates[wordnet.ilis[synset]] += rate * share
    by_rate = defaultdict(list)
    for ili, rate in rates.items():
        if ili and rate >= 0.1:
            by_rate[float(f"{rate:.1g}")].append(ili)
    with writing_text(FOLDER / "concepts.tsv.gz") as file:
        file.write(HEADER)
        for rate, ilis in sorted(by_rate.items(), reverse=True):
            file.write(f"{rate:g}\t{' '.join(sorted(ilis))}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
