"""The patterns by which a grammar picks out words: `upos=NOUN !child(deprel=nummod)`."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from lexforge.errors import InputError

ATTRIBUTES = ("form", "text", "lemma", "upos", "deprel", "sentence", "name", "sign")
RELATIONS = (
    "parent", "child", "sibling", "ancestor", "descendant", "previous", "next", "earlier", "later",
    "near",
)  # fmt: skip
FLAGS = (
    "root", "before", "first", "added", "dropped", "kept", "joined", "paraphrased", "entry",
    "stated", "inferred", "namesake", "negative", "common", "known", "digits", "symbol", "touching",
    "fused", "cased",
)  # fmt: skip
SENTENCE_TYPES = ("declarative", "negative", "interrogative", "exclamative")
UPOS = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
)  # fmt: skip

UNDER = "under"
MAX_DEPTH = 40

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<key>[\w\[\]]+) (?: = (?P<values>(?:"[^"]*"|[^\s()"])+) | ~/(?P<regex>(?:\\.|[^/\\])*)/ )
      | (?P<name>[$\#]?[\w-]+\(?)
      | (?P<sign>[!()])
    )""",
    re.VERBOSE,
)
_VALUE = re.compile(r'"([^"]*)"|([^|"]+)')
_SYNTAX = "Write terms such as upos=NOUN, lemma=@list, !first or child(deprel=obj)."


@dataclass(frozen=True, slots=True, eq=False)  # caches go by identity, not a whole tree's hash
class Pattern:
    """A test on a word. `kind` is all, any, not, is, like, rule, under, a relation or a flag."""

    kind: str
    parts: tuple[Pattern, ...] = ()
    key: str = ""  # the attribute, feature, rule or score
    values: frozenset[str] = frozenset()
    regex: re.Pattern[str] | None = None
    depth: int = 1


@dataclass
class Names:
    """What a pattern may refer to."""

    lists: Mapping[str, Collection[str]] = field(default_factory=dict)
    patterns: dict[str, Pattern] = field(default_factory=dict)
    rules: set[str] = field(default_factory=set)


def unknown_name(what: str, name: str, known: Collection[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one as its remedy."""
    near = difflib.get_close_matches(name, known, 1)
    if near:
        remedy = f"Did you mean {near[0]}?"
    elif 0 < len(known) <= 20:
        remedy = f"Use one of: {', '.join(known)}."
    else:
        remedy = "Define it before it is used."
    return InputError(f"unknown {what} {name!r}", remedy)


def regular_expression(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"/{text}/ is not a regular expression ({error})", "Mend it.") from None


def parse_pattern(text: str, names: Names) -> Pattern:
    """Terms side by side must all hold; `or` separates alternatives; `!` denies a term."""
    tokens, position, end = [], 0, len(text.rstrip())
    while position < end:
        token = _TOKEN.match(text, position)
        if token is None:
            raise InputError(f"cannot read {text[position:].strip()[:30]!r}", _SYNTAX)
        tokens.append(token)
        position = token.end()
    tokens.reverse()
    pattern = _alternatives(tokens, names, 0)
    if tokens:
        raise InputError("a ) closes nothing", "Balance the brackets.")
    return pattern


def _too_deep() -> InputError:
    return InputError(f"a pattern is nested more than {MAX_DEPTH} deep", "Split it into rules.")


def _holding(kind: str, *parts: Pattern) -> Pattern:
    if kind in ("all", "any") and len(parts) == 1:
        return parts[0]
    depth = 1 + max(part.depth for part in parts)
    if depth > MAX_DEPTH:
        raise _too_deep()
    return Pattern(kind, parts, depth=depth)


def _alternatives(tokens: list[re.Match[str]], names: Names, depth: int) -> Pattern:
    options: list[list[Pattern]] = [[]]
    while tokens and tokens[-1]["sign"] != ")":
        if tokens[-1]["name"] == "or":
            tokens.pop()
            options.append([])
        else:
            options[-1].append(_term(tokens, names, depth))
    if not all(options):
        raise InputError("a pattern, or one side of an `or`, is empty", _SYNTAX)
    return _holding("any", *(_holding("all", *terms) for terms in options))


def _term(tokens: list[re.Match[str]], names: Names, depth: int) -> Pattern:
    if depth > MAX_DEPTH:
        raise _too_deep()
    if not tokens or tokens[-1]["sign"] == ")":
        raise InputError("a ! has no term after it", _SYNTAX)
    token = tokens.pop()
    if token["key"]:
        return _comparison(token, names)
    word = token["name"] or token["sign"]
    if word == "!":
        return _holding("not", _term(tokens, names, depth + 1))
    if word.endswith("("):
        if word != "(" and word[:-1] not in RELATIONS:
            raise unknown_name("relation", word[:-1], RELATIONS)
        inner = _alternatives(tokens, names, depth + 1)
        if not tokens:
            raise InputError("a ( is never closed", "Balance the brackets.")
        tokens.pop()
        return _holding(word[:-1] or "all", inner)
    if word[0] == "$":
        if word[1:] not in names.patterns:
            raise unknown_name("pattern", word[1:], names.patterns)
        return names.patterns[word[1:]]
    if word[0] == "#":
        if word[1:] not in names.rules:
            raise unknown_name("rule", word[1:], sorted(names.rules))
        return Pattern("rule", key=word[1:])
    if word not in FLAGS:
        raise unknown_name("flag", word, FLAGS)
    return Pattern(word)


def _comparison(token: re.Match[str], names: Names) -> Pattern:
    key = token["key"]
    if key == UNDER:
        if not re.fullmatch(r"0?\.\d+|1", token["values"] or ""):
            raise InputError(f"{UNDER} takes a score", f"Write it as {UNDER}=0.8.")
        return Pattern(UNDER, key=token["values"])
    if key not in ATTRIBUTES and not key[0].isupper():
        raise unknown_name("attribute", key, ATTRIBUTES)
    if token["regex"] is not None:
        return Pattern("like", key=key, regex=regular_expression(token["regex"]))
    values: set[str] = set()
    for quoted, bare in _VALUE.findall(token["values"]):
        if not bare.startswith("@"):
            values.add(quoted or bare)
        elif bare[1:] in names.lists:
            values.update(names.lists[bare[1:]])
        else:
            raise unknown_name("word list", bare[1:], names.lists)
    if allowed := {"upos": UPOS, "sentence": SENTENCE_TYPES}.get(key):
        for value in sorted(values.difference(allowed)):
            raise unknown_name(f"value of {key}", value, allowed)
    if key in ("form", "lemma", "name"):
        values = {value.lower() for value in values}
    return Pattern("is", key=key, values=frozenset(values))
