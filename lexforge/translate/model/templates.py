"""How a corpus writes a word as a gloss, in patterns that serve for words it never had.

`<lemma>` and `<form>` are the word in capitals, and `<letters>` is it spelled. `<lemma-O>@` is the
lemma less its final O, and then @.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

LEMMA, FORM, DIGITS = "<lemma>", "<form>", "<digits>"

_TEMPLATE = re.compile(r"(.*?)<(lemma|form|letters|digits)(?:-(\w+))?>(.*)")
_STEM = 3  # letters that a template must keep
_WORDS = 4  # different words that must show it
_MOST = 36


@lru_cache(maxsize=256)
def _parts(template: str) -> tuple[str, ...]:
    found = _TEMPLATE.fullmatch(template)
    return found.groups("") if found else ("", "", "", "")


def filled(template: str, lemma: str, form: str, digits: str = "") -> str:
    """The gloss, or nothing if the template does not fit. The words are written as glosses."""
    before, base, cut, after = _parts(template)
    word = {"lemma": lemma, "form": form, "digits": digits}.get(base, "")
    if base == "letters":
        word = "-".join(form) if form.isalpha() and len(form) > 1 else ""
    if base == "form" and form == lemma:  # what the lemma's template gives already
        return ""
    if not word or (cut and not (word.endswith(cut) and len(word) - len(cut) >= _STEM)):
        return ""
    return before + word.removesuffix(cut) + after


def _explaining(gloss: str, lemma: str, form: str) -> Iterator[str]:
    if gloss in (lemma, form):
        return
    if form.isalpha() and len(form) > 1 and (letters := "-".join(form)) in gloss:
        yield gloss.replace(letters, "<letters>", 1)
    for base, word in (("lemma", lemma), ("form", form)):
        for size in range(len(word), max(_STEM, len(word) - 2) - 1, -1):
            before, found, after = gloss.partition(word[:size])
            # Capitals that run on would make it another word, not a way to write this one.
            if found and not (before[-1:].isupper() or after[:1].isupper()):
                cut = word[size:]
                if before or after or not cut:
                    yield f"{before}<{base}{'-' * bool(cut)}{cut}>{after}"
                    return


def induce(uses: Iterable[tuple[str, str, str]]) -> list[str]:
    """The templates that several words show, from glosses with their lemmas and forms."""
    words: dict[str, set[str]] = defaultdict(set)
    for gloss, lemma, form in set(uses):
        for template in _explaining(gloss, lemma, form):
            if filled(template, lemma, form) == gloss:
                words[template].add(lemma)
    common = sorted(words, key=lambda template: (-len(words[template]), template))[:_MOST]
    return [LEMMA, FORM, DIGITS, *(each for each in common if len(words[each]) >= _WORDS)]
