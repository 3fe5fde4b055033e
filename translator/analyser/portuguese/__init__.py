"""What the Portuguese treebanks lack: sentences as people type them.

News has almost no *tu*, few questions and fewer orders. A small grammar makes such sentences from
everyday words, and from the verbs and phrases of the first treebank. They need not make sense.
"""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import replace

from lexforge.records import Sentence, Word

from .utterances import Grammar


def repaired(sentence: Sentence) -> Sentence:
    """Bosque's features, made fit for translation."""

    wished = {
        w.head for w in sentence.words if w.deprel in ("mark", "nsubj") or w.lemma == "talvez"
    }
    orders = {
        word.id
        for word in sentence.words
        if not word.head and word.id not in wished
        if (word.feats.get("Mood"), word.feats.get("Tense")) == ("Sub", "Pres")
    }

    def repair(word: Word) -> Word:
        features = dict(word.feats)
        if features.get("Mood") == "Ind" and word.form.endswith("ram"):
            features.setdefault("Tense", "Past")  # Bosque leaves it open; the pluperfect is rare
        if word.id in orders:  # Bosque gives a polite order the mood of its form
            features = {name: value for name, value in features.items() if name != "Tense"}
            features["Mood"] = "Imp"
        if word.lemma in ("meu", "teu", "seu", "nosso", "vosso") and word.upos in ("DET", "PRON"):
            features |= {"Poss": "Yes", "PronType": "Prs"}
        elif word.upos == "PRON" and features.get("Person") in ("1", "2"):
            features.pop("Gender", None)  # the speaker's, which the word does not show
        return replace(word, feats=features)

    return replace(sentence, words=tuple(map(repair, sentence.words)))


def generated(
    treebank: Sequence[Sentence], dictionary: Mapping[str, str], count: int, seed: int
) -> list[Sentence]:
    grammar = Grammar(treebank, dictionary, random.Random(seed))
    return [grammar.sentence() for _ in range(count)]
