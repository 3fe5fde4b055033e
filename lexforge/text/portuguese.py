"""Portuguese contractions and clitics, split as Universal Dependencies splits them."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ARTICLES = _words("o a os as")
_INDEFINITE = _words("um uma uns umas")
_DISTAL = _words("aquele aquela aqueles aquelas aquilo")
_FUSING = (
    _ARTICLES
    | _INDEFINITE
    | _DISTAL
    | _words("ele ela eles elas este esta estes estas isto esse essa esses essas isso")
    | _words("outro outra outros outras algum alguma alguns algumas")
)

CONTRACTIONS: dict[str, list[str]] = {
    **{"d" + word: ["de", word] for word in _FUSING | _words("aqui aí ali onde")},
    **{"n" + word: ["em", word] for word in _FUSING},
    **{"pel" + word: ["por", word] for word in _ARTICLES},
    **{"lh" + word: ["lhe", word] for word in _ARTICLES},
    **{"à" + word[1:]: ["a", word] for word in _DISTAL | _words("a as")},
    **{f"{verb}-de": [verb, "de"] for verb in _words("hei hás há hão")},
    "ao": ["a", "o"],
    "aos": ["a", "os"],
    "comigo": ["com", "mim"],
    "contigo": ["com", "ti"],
    "consigo": ["com", "si"],
    "connosco": ["com", "nós"],
    "conosco": ["com", "nós"],
    "convosco": ["com", "vós"],
    "mo": ["me", "o"],
    "no-lo": ["nos", "lo"],
    "no-la": ["nos", "la"],
}

# Contractions that may also be other words.
HOMOGRAPHS = _words("nos pelo pelos deste destes desse desses consigo")

_CLITIC = r"(?:me|te|se|vos|vo|lhes?|(?:l|n|m|t|lh)?[oa]s?)"
_WITH_CLITICS = re.compile(
    rf"(?P<verb>.*?[aeiouáâãéêíóôõmsrz])(?P<clitics>(?:-{_CLITIC}){{1,3}})"
    r"(?:-(?P<tense>ei|ás|á|emos|eis|ão|ia|ias|íamos|íeis|iam))?"
)
_FUSED_CLITICS = {
    pronoun[:-1] + article: [pronoun, article]
    for pronoun in ("me", "te", "lhe")
    for article in _ARTICLES
}
_UNSTRESSED = str.maketrans("áêíô", "aeio")
_LONGEST_VERB = 60

_CUES = {
    name: _words(words)
    for name, words in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
}
_DATIVES, _SUBJECTS, _NEGATIONS = _CUES["datives"], _CUES["subjects"], _CUES["negations"]
_PROCLITIC = _SUBJECTS | _NEGATIONS | _CUES["proclitic"]
_VERB_IN_S = re.compile(r".*(?:[aáeêií]mos|pomos|somos|[aáeií]sse?s|stes|avas|rias|rás)")


def split(word: str, before: str = "", after: str = "") -> list[str]:
    """The words in a lower-case token. Its neighbours tell contractions from their homographs."""
    if word in CONTRACTIONS:
        whole = word in HOMOGRAPHS and _is_homograph(word, before, after)
        return [word] if whole else CONTRACTIONS[word]
    if "'" in word and (joined := word.replace("'", "")) in CONTRACTIONS:
        return CONTRACTIONS[joined]  # as books wrote them before 1911
    if word.startswith("d'") and word[2:]:
        return ["de", word[2:]]
    if "-" in word and len(word) <= _LONGEST_VERB and (match := _WITH_CLITICS.fullmatch(word)):
        return _verb_and_clitics(match["verb"], match["clitics"].split("-")[1:], match["tense"])
    return [word]


def _verb_and_clitics(verb: str, clitics: list[str], tense: str | None) -> list[str]:
    if tense:  # mesoclisis: dar-te-ei is darei + te, and fá-lo-ia is faria + lo
        infinitive = verb if verb.endswith("r") else verb + "r"
        verb = infinitive[:-2] + infinitive[-2:].translate(_UNSTRESSED) + tense
    if len(clitics) > 1 and clitics[-2] in ("no", "vo"):  # deu-no-lo
        clitics[-2] += "s"
    return [verb, *(part for clitic in clitics for part in _FUSED_CLITICS.get(clitic, [clitic]))]


def _is_homograph(word: str, before: str, after: str) -> bool:
    """Whether a token that could be a contraction is a pronoun, noun or verb here."""
    last = not after[:1].isalnum()
    if word == "nos":  # "us", unless a plural follows
        if after.endswith("s"):
            is_verb = _VERB_IN_S.fullmatch(after) or after in _CUES["verbs_like_nouns"]
            return (
                bool(is_verb)
                and after not in _CUES["nouns_like_verbs"]
                and not after.endswith("imos")
            )
        verb_like = before in _PROCLITIC or after.endswith(
            ("r", "m", "ou", "eu", "iu", "ndo", "ia")
        )
        return after.isalpha() and verb_like and after not in _CUES["plurals_without_s"]
    if word in ("pelo", "pelos"):  # "fur"
        return after != "menos" and (
            before in _CUES["before_noun"] or not after or after in _CUES["after_noun"]
        )
    if word in ("deste", "destes", "desse", "desses"):  # forms of dar
        return before in _DATIVES | _SUBJECTS | _NEGATIONS or after in _ARTICLES | _INDEFINITE
    if word == "consigo":  # "I manage"
        if after.startswith(("mesm", "própri")):
            return False
        opens_clause = not before[:1].isalpha() or before in _PROCLITIC | _DATIVES | _ARTICLES
        return opens_clause or before in ("e", "mas") or (not last and after.endswith("r"))
    return False
