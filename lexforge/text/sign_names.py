"""The names of signs: when two spellings are one sign, and which words a name is made of.

A key serves to match spellings. It is never stored as a name or shown.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from functools import lru_cache

from lexforge.text.decoding import fold
from lexforge.text.notation import Notation, usual_notation

# Brackets and quotations belong to the gloss before them, whatever spaces they hold.
_SIGN = re.compile(r'(?:\[[^\[\]]*\]|\([^()]*\)|"[^"]*"|\S)+(?: \([^()]*\))*')
_LABELLED = re.compile(r"([^\s()]*)\((.+)\)")
_VARIANT = re.compile(r"(?:[-_ ]?\d{1,2}[A-Za-z]?|[-_][A-Z])$")


def sign_key(name: str) -> str:
    """A name less what cannot tell two signs apart: spaces around brackets, and `_` against `-`."""
    if name[:1] == "[" and name[-1] == "]":
        name = "-".join(name[1:-1].split())
    if " " in name:
        name = re.sub(r" ?([()\[\]]) ?", r"\1", name)
    return name.replace("_", "-")


def split_signs(glosses: str, spaced: Container[str] = ()) -> list[str]:
    """The names in an entry's side. `spaced` holds the keys of signs whose names have spaces."""
    if " " not in glosses:
        return [glosses]
    pieces, signs = _SIGN.findall(glosses), []
    while pieces:
        sizes = range(len(pieces), 1, -1) if spaced else ()
        size = next((n for n in sizes if sign_key(" ".join(pieces[:n])) in spaced), 1)
        signs.append(" ".join(pieces[:size]))
        del pieces[:size]
    return signs


def glosses_key(glosses: str) -> str:
    """`sign_key` for one sign or several."""
    return " ".join(map(sign_key, split_signs(glosses))) if " " in glosses else sign_key(glosses)


def former_key(glosses: str) -> str:
    """All that a store of format 1 kept of a gloss, which rewrote symbols and qualifiers away."""
    kept = []
    for sign in split_signs(glosses):
        label, argument = _label(sign, usual_notation())
        if not label:
            sign = re.sub(r" ?\(.*\)$|/.*", "", sign)
        elif usual_notation().labels.get(label.upper()) == "number":
            sign = argument
        kept.append(re.sub(r"[\W_]", "", fold(sign)))
    return " ".join(kept)


def _label(name: str, notation: Notation) -> tuple[str, str]:
    """The label and argument of a name such as IX(ele), or two empty strings."""
    if name[-1:] == ")" and (found := _LABELLED.fullmatch(name)):
        label = found[1] or notation.spelling_label
        if label.upper() in notation.labels:
            return label, found[2]
    return "", ""


def qualifier(name: str) -> str:
    """What tells a sign from its homonyms in words: `jardim` in BANCO (jardim) and BANCO_JARDIM."""
    return " ".join(re.findall(r"[^\W\d_]{3,}", name.lower())[1:])


@lru_cache(maxsize=2**17)
def named_for(name: str) -> str:
    """The words that a sign is named for: `ele` for IX(ele), `ich` for ICH1A^."""
    if argument := _label(name, usual_notation())[1]:
        return argument.lower()
    bare = re.sub(r" ?\(.*\)$", "", name).strip("[]$#*^+") or name
    if not re.fullmatch(r"[^\W\d_](-[^\W\d_])+|[a-z]{1,3}\d+", bare):  # not A-N-A, nor an id
        bare = re.sub(r"(?<=[^\W\d_]{2})" + _VARIANT.pattern, "", bare)
    return " ".join(re.split(r"[-_^\s]+", bare.lower())).strip() or name.lower()


def _use_key(name: str, notation: Notation) -> str:
    """`sign_key`, and what else a corpus's notation shows to be one sign."""
    label, argument = _label(name, notation)
    kind = notation.labels.get(label.upper())
    if kind == "spelled":
        argument = "".join(filter(str.isalnum, argument))
    elif kind == "number" and argument.isdigit():
        return argument
    return sign_key(f"{label}({'-'.join(argument.split())})".upper() if label else name)


def usual_spellings(
    counts: Mapping[str, int], notation: Notation, is_word: Callable[[str], bool]
) -> dict[str, str]:
    """Each of a corpus's rarer spellings of a sign, with the commonest.

    Case and accents are put right only where one spelling alone is made of words of the written
    language, and is no rarer. That keeps AVÔ from AVÓ and PAIS from PAÍS.
    """
    alike: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name in sorted(counts, key=lambda name: (-counts[name], name)):
        key = _use_key(name, notation)
        alike[fold(key)][key].append(name)
    usual: dict[str, str] = {}
    for by_key in alike.values():
        groups = list(by_key.values())
        if len(groups) > 1:
            real = [k for k in by_key if all(map(is_word, re.findall(r"[^\W_]+", k.lower())))]
            if len({key.lower() for key in real}) == 1:
                best = by_key[min(real, key=lambda key: not key.isupper())]
                rest = [name for group in groups if group is not best for name in group]
                if all(counts[n] <= counts[best[0]] or n.lower() == best[0].lower() for n in rest):
                    groups = [best + rest]
        usual |= {name: group[0] for group in groups for name in group if name != group[0]}
    return usual
