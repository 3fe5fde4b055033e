"""Compute the word classes of the Portuguese grammar from a wordnet, treebanks and frequency.

python translator/make_classes.py WORDNET.xml TREEBANK [TREEBANK…]

The wordnet is Portuguese on Princeton 3.0's graph, with its offsets in the ids of its synsets.
"""

import re
import sys
import textwrap
from collections import Counter, defaultdict
from io import BytesIO
from itertools import pairwise
from pathlib import Path

from babel import Locale
from lxml import etree
from wordfreq import zipf_frequency

from lexforge.formats.corpora.conllu import read_conllu
from lexforge.text.unpacking import read_bytes

FILE = Path(__file__).parent / "pt-lgp" / "classes.toml"
HEADER = """\
# Computed by translator/make_classes.py from OpenWordnet-PT (CC BY-SA 3.0), Princeton WordNet 3.0,
# Unicode CLDR, wordfreq (CC BY-SA 4.0) and the Bosque, GSD and Porttinari treebanks. See
# docs/credits.md. Licence: CC BY-SA 4.0.

[words]
"""
# Organisation, gathering, structure, facility, way, administrative district, legal document.
BODIES = "08008335 07975026 04341686 03315023 04564698 08491826 06479665"
PERSON = "00007846"
# Capital, continent, ocean, sea, country, state or province.
PLACES = "08691669 09254614 09376198 09426788 08544813 08168978 08654360"
PREFIXES = ("sub", "super")
COMMON, EVERYDAY, WELL_KNOWN = 2.0, 3.6, 3.7  # on the Zipf scale
FORMS = 0.7  # an infinitive has about a fifth of its verb's uses
LOWER = re.compile(r"[a-zà-ÿ]{3,}(-[a-zà-ÿ]+)*")


class Wordnet:
    def __init__(self, path):
        self.words, self.below = defaultdict(set), defaultdict(set)
        with BytesIO(read_bytes(path)) as file:
            for _, item in etree.iterparse(file, tag=("LexicalEntry", "Synset")):
                for sense in item.iter("Sense"):
                    self.words[sense.get("synset")[-10:]].add(item[0].get("writtenForm"))
                for link in item.iter("SynsetRelation"):
                    self.below[item.get("id")[-10:], link.get("relType")].add(
                        link.get("target")[-10:]
                    )
                item.clear()
        self.senses = defaultdict(set)
        for synset, words in self.words.items():
            for word in words if synset.endswith("n") else ():
                self.senses[word].add(synset)

    def share(self, word, synsets):
        """How many of a noun's senses are among some synsets: all, if it has none."""
        senses = self.senses[word]
        return len(senses & synsets) / len(senses) if senses else 1

    def kinds(self, offsets):
        found = [f"{offset}-n" for offset in offsets.split()]
        for synset in found:
            found += self.below[synset, "hyponym"]
        return set(found)

    def nouns(self, offsets):
        words = {word for synset in self.kinds(offsets) for word in self.words[synset]}
        return {w for w in words if LOWER.fullmatch(w) and zipf_frequency(w, "pt") >= COMMON}

    def instances(self, offsets):
        named = (s for kind in self.kinds(offsets) for s in self.below[kind, "instance_hyponym"])
        return {word.lower() for synset in named for word in self.words[synset]}


def surnames(treebanks):
    """The words that end a name far more often than they are common nouns or adjectives."""
    common, final = Counter(), Counter()
    for sentence in (sentence for path in treebanks for sentence in read_conllu(path)):
        for before, word in pairwise(sentence.words):
            common[word.form] += word.upos in ("NOUN", "ADJ")
            final[word.form.lower()] += before.upos == word.upos == "PROPN"
    return {word for word, count in final.items() if count >= 3 and count > 2 * common[word]}


def feminine(word):
    return word + "a" if word.endswith("or") else re.sub("o$", "a", word)


def classes(wordnet, names):
    persons = wordnet.kinds(PERSON)
    people = {word for word in wordnet.nouns(PERSON) if wordnet.share(word, persons) >= 0.5}
    bodies = wordnet.nouns(BODIES) | wordnet.nouns(PERSON)
    prefixed = {prefix + word for word in bodies for prefix in PREFIXES}
    bodies |= {word for word in prefixed if zipf_frequency(word, "pt") >= COMMON}
    paired = {
        word
        for word in people
        if feminine(word) != word and zipf_frequency(feminine(word), "pt") >= COMMON
        if wordnet.share(feminine(word), persons) == 1
    }
    everyday = {
        word
        for synset, words in wordnet.words.items()
        for word in filter(str.isalpha, words)
        if word.islower() and zipf_frequency(word, "pt") + FORMS * synset.endswith("v") >= EVERYDAY
    }
    return [
        ("everyday", "Words of daily use", everyday),
        ("people", "What people are", (people | set(map(feminine, paired))) - names),
        ("paired", "People whose feminine means nothing else", paired - names),
        (
            "bodies",
            "Other words that head the name of an office or a place",
            bodies - people - names,
        ),
    ]


def places(wordnet):
    countries = {
        name.lower()
        for locale in ("pt_PT", "pt_BR")
        for code, name in Locale.parse(locale).territories.items()
        if code.isalpha() and code not in ("XA", "XB", "ZZ") and re.fullmatch(r"[\w -]+", name)
    }
    named = {name for name in wordnet.instances(PLACES) if all(map(LOWER.fullmatch, name.split()))}
    return countries | {name for name in named if zipf_frequency(name, "pt") >= WELL_KNOWN}


def filled(items):
    return textwrap.fill(" ".join(sorted(items)), 100, break_on_hyphens=False)


def main(wordnet_file, *treebanks):
    wordnet, names = Wordnet(Path(wordnet_file)), surnames(map(Path, treebanks))
    text = HEADER
    for name, about, words in classes(wordnet, names):
        text += f'# {about}.\n{name} = """\n{filled(words)}"""\n'
    quoted = filled(f'"{name}",'.replace(" ", "_") for name in places(wordnet))
    text += "# Countries, and the capitals, regions and seas that are often named.\n"
    FILE.write_text(f"{text}places = [\n{quoted.replace('_', ' ')}\n]\n", "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
