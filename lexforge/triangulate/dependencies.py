"""The dependencies that languages have in common, counted in parsed text (Gamallo, §4.3)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from lexforge.records import Sentence

CONTENT = ("NOUN", "VERB", "ADJ")

_RELATIONS = {
    "nsubj": "subject",
    "nsubj:pass": "object",
    "obj": "object",
    "amod": "adjective",
    "nmod": "complement",
    "obl": "complement",
}

# The relation, then the lemma and part of speech of the head, then those of the dependent.
Dependency = tuple[str, str, str, str, str]


def count_dependencies(sentences: Iterable[Sentence]) -> Counter[Dependency]:
    """Subjects, objects, adjectives and prepositional complements among content words."""
    counts: Counter[Dependency] = Counter()
    for sentence in sentences:
        words = sentence.words
        with_preposition = {w.head for w in words if w.deprel == "case" and w.upos == "ADP"}
        for word in words:
            if word.upos not in CONTENT or not word.head:
                continue
            head = words[word.head - 1]
            relation = _RELATIONS.get(word.deprel) or _RELATIONS.get(word.deprel.partition(":")[0])
            if relation == "complement" and word.id not in with_preposition:
                continue
            if relation and head.upos in CONTENT and head.lemma and word.lemma:
                counts[relation, head.lemma.lower(), head.upos, word.lemma.lower(), word.upos] += 1
    return counts
