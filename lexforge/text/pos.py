"""Parts of speech as dictionaries name them, mapped to Universal Dependencies tags."""

from __future__ import annotations

import re
from functools import lru_cache

from lexforge.text.decoding import fold

# Each tag's English name comes first and its Apertium symbol second. Then come other symbols,
# abbreviations and the names in a few more languages, in lower case and without accents.
_NAMES = {
    "NOUN": "noun, n, s, nn, nm, nf, sm, sf, sb, subst, substantive, substantivo, sustantivo, nome,"
    " nombre, nom, substantif, substantiv, nomen, sostantivo",
    "PROPN": "proper noun, np, pn, prop, nprop, propernoun, name, proper name, nome proprio,"
    " substantivo proprio, nombre propio, nom propre",
    "VERB": "verb, vblex, v, vb, vt, vi, vr, vti, verbo, verbe, vbser, vbhaver, vbmod, vbdo",
    "AUX": "auxiliary verb, vaux, auxiliary, auxiliar, verbo auxiliar, modal, copula",
    "ADJ": "adjective, adj, a, adjetivo, adjectivo, adjectif, adjektiv, aggettivo",
    "ADV": "adverb, adv, preadv, adverbio, adverbe, avverbio",
    "PRON": "pronoun, prn, pro, rel, pronome, pronombre, pronom, pronomen",
    "DET": "determiner, det, predet, detnt, art, article, artigo, articulo, determinante,"
    " demonstrative, demonstrativo, possessive, possessivo",
    "ADP": "adposition, pr, prep, post, preposition, postposition, preposicao, preposicion",
    "CCONJ": "coordinating conjunction, cnjcoo, conj, conjunction, conjuncao, conjuncion",
    "SCONJ": "subordinating conjunction, cnjsub, cnjadv, conjuncao subordinativa",
    "NUM": "numeral, num, number, numero, cardinal",
    "INTJ": "interjection, ij, int, interj, interjeicao, interjeccion",
    "PART": "particle, part, particula",
    "PUNCT": "punctuation, sent, cm, lpar, rpar, lquest, guio, apos",
    "SYM": "symbol, sym",
    "X": "unclassified, x",
}
_LISTS = {tag: names.split(", ") for tag, names in _NAMES.items()}
_TAGS = {name: tag for tag, names in _LISTS.items() for name in (*names, tag.lower())}


@lru_cache(maxsize=1024)
def ud_tag(name: str) -> str:
    """The UD tag for `n`, `s.f.`, `Transitive verb` and the like; empty if it is not known."""
    words = re.findall(r"[a-z]+", fold(name))
    tried = (" ".join(words), " ".join(words[:2]), *words[:1], *(w for w in words if len(w) > 3))
    return next((_TAGS[word] for word in tried if word in _TAGS), "")


def is_label(text: str) -> bool:
    """Whether the whole of a cell names a part of speech."""
    return re.sub(r"[.<>]", "", fold(text)) in _TAGS


def english(tag: str) -> str:
    return _LISTS[tag][0] if tag in _LISTS else ""


def apertium(tag: str) -> str:
    return _LISTS[tag][1] if tag in _LISTS else ""
