"""Text into tokens and words, each with its place in the text."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import regex

from lexforge.text import portuguese
from lexforge.text.decoding import read_text


class Token(NamedTuple):
    """A stretch of a text."""

    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Spelling:
    """A language's section of spelling.toml, which describes the fields."""

    titles: frozenset[str]
    abbreviations: frozenset[str]
    before_numbers: frozenset[str]
    proclitics: frozenset[str]
    enclitics: frozenset[str]
    contractions: Mapping[str, str]
    ordinal_stop: bool


@cache
def spelling(language: str) -> Spelling:
    sections = tomllib.loads(read_text(Path(__file__).with_name("spelling.toml")))
    own = sections.get(language, {})
    lists = {
        key: frozenset(f"{sections['any'].get(key, '')} {own.get(key, '')}".split())
        for key in ("titles", "abbreviations", "before_numbers", "proclitics", "enclitics")
    }
    return Spelling(
        **lists,
        contractions=own.get("contractions", {}),
        ordinal_stop=own.get("ordinal_stop", False),
    )


# Repeats that can fail are bounded, so that the time stays linear in the text.
_TOKEN = regex.compile(
    r"""
      [A-Za-zÀ-ÖØ-öø-ž]++(?=[ ,]|$)                         # most tokens: a short cut
    | (?i:(?:https?|ftp)://|www\.)                          # an address on the web
      (?:[^\s<>"«»“”()]|\([^\s()]{0,99}\)){0,2000}(?:[\w/=\#]|\([^\s()]{0,99}\))
    | \w[\w.+-]{0,63}@\w[\w-]{0,62}(?:\.[\w-]{1,63})+       # e-mail
    | (?:\w[\w-]{0,62}\.){1,4}(?:com|org|net|edu|gov|eu|pt|br|uk|pdf|html|txt)\b(?:/[\w/-]*)?
    | \p{Lu}{1,3}\$                                         # US$
    | \w{1,4}\.[ºª]s?                                       # n.º, 1.ª
    | (?:\p{L}{1,2}\.){2,6}(?!\w)                           # e.g., U.S.A.
    | [\p{Han}\p{Hiragana}]
    | \w+(?:(?:[-‐‑'’·]|(?<=\d)[.,:/](?=\d))\w+)*           # guarda-chuva, 1.250,50, 12:30
    | \.{2,} | -{2,}
    | (?![\s\p{Cc}\p{Cf}])\X
    """,
    regex.VERBOSE,
)
_MAY_END = regex.compile(r"[\p{Sentence_Terminal}…\n\u2029]")
_new = tuple.__new__  # twice as quick as calling the class
_NUMBER_NEXT = regex.compile(r"\s{0,3}\d")
_NAME_NEXT = regex.compile(r"\s{0,3}(?:\p{Lu}|d\p{Ll}{1,2}\s\p{Lu})")
_WORD_NEXT = regex.compile(r"\s{1,3}\p{L}")


def tokenise(text: str, language: str = "") -> list[Token]:
    """The tokens as written. Abbreviations, addresses and numbers stay whole."""
    known = spelling(language)
    tokens: list[Token] = []
    end = 0
    for written in _TOKEN.findall(text):
        start = text.index(written, end)
        end = start + len(written)
        token = _new(Token, (written, start, end))
        if written == "." and tokens and _owns_stop(tokens[-1], token, text, known):
            word = tokens.pop()
            token = Token(word.text + ".", word.start, end)
        tokens.append(token)
    return tokens


def plain_tokens(text: str, language: str) -> list[str] | None:
    """The tokens' texts, far sooner, or None unless they are plainly one sentence."""
    if _MAY_END.search(text, 0, len(text) - 1):
        return None
    tokens: list[str] = _TOKEN.findall(text)
    known, last = spelling(language), tokens[-2].lower() if len(tokens) > 1 else ""
    return None if last in known.titles or last in known.abbreviations else tokens


def _owns_stop(word: Token, stop: Token, text: str, known: Spelling) -> bool:
    if word.end != stop.start:
        return False
    lower = word.text.lower()
    if lower in known.titles or lower in known.abbreviations:
        return True
    if lower in known.before_numbers and _NUMBER_NEXT.match(text, stop.end):
        return True
    if lower.isdigit():
        return known.ordinal_stop and len(lower) <= 2 and bool(_WORD_NEXT.match(text, stop.end))
    is_initial = len(lower) == 1 and lower.isascii() and word.text.isupper()
    return is_initial and bool(_NAME_NEXT.match(text, stop.end))


def words_of(tokens: Sequence[Token], language: str) -> Iterator[Token]:
    """A sentence's words. Those of one token share its place."""
    for place, token in enumerate(tokens):
        forms = forms_alone(token.text, language) or forms_between(
            tokens[place - 1].text if place else "",
            token.text,
            tokens[place + 1].text if place + 1 < len(tokens) else "",
            language,
        )
        if len(forms) == 1:
            yield token
        else:
            yield from (Token(form, token.start, token.end) for form in forms)


def _lower(token: str) -> str:
    return token.lower().replace("’", "'").replace("‑", "-")


@lru_cache(maxsize=2**16)
def forms_alone(token: str, language: str) -> tuple[str, ...] | None:
    """The words in a token, or None if they depend on its neighbours."""
    if language == "pt" and _lower(token) in portuguese.HOMOGRAPHS:
        return None
    return forms_between("", token, "", language)


def forms_between(before: str, token: str, after: str, language: str) -> tuple[str, ...]:
    """The words in a token that has these neighbours."""
    word = _lower(token)
    if language == "pt":
        parts = portuguese.split(word, _lower(before), _lower(after))
    else:
        parts = _split(word, spelling(language))
    if len(parts) == 1:
        return (token,)
    if token.isupper() and len(token) > 1:
        return tuple(part.upper() for part in parts)
    if "'" in word and word.endswith(parts[-1]):  # d'Ávila and McDonald's keep their case
        rest = token[-len(parts[-1]) :]
        return token[: -len(rest)] if "".join(parts) == word else parts[0], rest
    return (parts[0].capitalize(), *parts[1:]) if token[0].isupper() else tuple(parts)


def _split(word: str, known: Spelling) -> list[str]:
    if word in known.contractions:
        return known.contractions[word].split()
    if "'" in word:
        cut = word.index("'") + 1
        if word[:cut] in known.proclitics and word[cut:]:
            return [word[:cut], word[cut:]]
        for clitic in known.enclitics:
            if word.endswith(clitic) and word != clitic:
                return [word.removesuffix(clitic), clitic]
    return [word]
