"""What may head an entry: a phrase in its citation form, and no slip of the keyboard."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Sequence

from rapidfuzz.distance import OSA

from lexforge.align.phrases import parts
from lexforge.align.sharding.pieces import Form

_VERBS, _NOUNS = ("VERB", "AUX"), ("NOUN", "PROPN")
_ENDING = 2  # letters that agreement may change
_SHORTEST_SLIP, _LONG = 4, 8  # letters; a long word may hold two slips


def _tokens(lemmas: Sequence[str], forms: Sequence[Form]) -> list[tuple[str, str, str, bool]]:
    """Each written token's text, lemma and tag, and whether it holds several of the words."""
    tokens: list[tuple[str, str, str, bool]] = []
    for lemma, form in zip(lemmas, forms, strict=True):
        if form.continues and tokens:
            tokens[-1] = (*tokens[-1][:3], True)
        else:
            tokens.append((lemma if form.continues else form.token.lower(), lemma, form.tag, False))
    return tokens


def _cited(lemmas: Sequence[str], forms: Sequence[Form], gloss: str) -> str:
    """One writing of a phrase, with its head verb and what agrees with the subject made plain."""
    tokens, spelled = _tokens(lemmas, forms), parts(gloss)
    tags = [tag for _, _, tag, _ in tokens]
    frozen = tuple(part for token, *_ in tokens for part in parts(token)) == spelled
    if len(tags) == 2 and tags[0] == "PRON" and tags[1] in _VERBS and not frozen:
        return ""  # a verb with its person, which a sign shows by inflecting
    predicate = tags[0] in _VERBS and not any(tag in _NOUNS for tag in tags)
    words = []
    for place, (token, lemma, tag, joined) in enumerate(tokens):
        if tag in _VERBS and not set(parts(token)) <= set(spelled):
            head = not any(before in (*_VERBS, *_NOUNS) for before in tags[:place])
            if head or set(parts(lemma)) <= set(spelled):
                _, hyphen, clitic = token.partition("-")
                token = lemma + (hyphen + clitic) * joined if hyphen or not joined else token
            elif predicate:  # a participle, which the gloss may give without its agreement
                written = gloss.lower().replace("_", " ").replace("-", " ").split()
                like = (w for w in written if w.startswith(token[:-_ENDING]))
                token = next(like, token) if len(token) > 2 * _ENDING else token
        elif not joined and (tag == "ADP" or (tag == "ADJ" and predicate)):
            token = token if tag == "ADP" and token in spelled else lemma
        words.append(token)
    return " ".join(words)


def citation_form(
    lemmas: Sequence[str], writings: Counter[tuple[Form, ...]], gloss: str = ""
) -> str:
    """A phrase as a dictionary lists it (às vezes, ser efeminado), or "" if it lists no such thing.

    Of its writings, the one that spells most of its gloss is taken, and then the commonest.
    """
    if not any(writings):
        return " ".join(lemmas)
    cited: Counter[str] = Counter()
    for forms, count in writings.items():
        cited[_cited(lemmas, forms, gloss)] += count
    spelled = set(parts(gloss))
    return min(
        cited, key=lambda form: (-len(spelled.intersection(parts(form))), -cited[form], form)
    )


def is_slip(word: str, meant: str, known: Container[str] | None) -> bool:
    """Whether a rare word is a mistyping of `meant`, which stands for the same thing.

    With no list of `known` words, a change in the ending is taken for inflection.
    """
    if word == meant or len(word) < _SHORTEST_SLIP or not (word + meant).replace("-", "").isalpha():
        return False
    if OSA.distance(word, meant, score_cutoff=2) > 1 + (known is not None and len(meant) >= _LONG):
        return False
    if known is None:
        return len(meant) > _LONG - 2 and word[0] == meant[0] and word[-3:] == meant[-3:]
    return word not in known and meant in known
