"""Text into paragraphs and sentences, each with its place in the text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from lexforge.text.tokens import Spelling, Token, spelling, tokenise

_BLANK_LINE = re.compile(r"\n[^\S\n]*\n|\u2029")
_STOPS = frozenset(".!?…‼⁇؟।")
_WIDE_STOPS = frozenset("。！？")  # no space follows these
_CLOSERS = frozenset("»”’)]}」』")
_QUOTES = frozenset("\"'“«")  # these close only if they touch the stop
_DASHES = frozenset(("-", "--", "–", "—"))
_SHORT = 4  # letters; a longer word before a stop is hardly an unknown abbreviation


def split_paragraphs(text: str) -> list[Token]:
    """Paragraphs are parted by blank lines. In a text that has none, each line is one."""
    separator = _BLANK_LINE if _BLANK_LINE.search(text.strip()) else re.compile("\n")
    paragraphs, start = [], 0
    for end in [*(match.start() for match in separator.finditer(text)), len(text)]:
        if body := text[start:end].strip():
            first = text.index(body, start)
            paragraphs.append(Token(body, first, first + len(body)))
        start = end
    return paragraphs


def sentence_tokens(text: str, language: str = "") -> Iterator[list[Token]]:
    """Each sentence's tokens, with offsets into `text`."""
    tokens, known = tokenise(text, language), spelling(language)
    first, stop = 0, None
    for place, token in enumerate(tokens):
        if place > first:
            gap = text[tokens[place - 1].end : token.start]
            closes = token.text in _CLOSERS or (token.text in _QUOTES and not gap)
            if (len(gap) > 1 and _BLANK_LINE.search(gap)) or (
                stop is not None
                and not closes
                and not _is_stop(token.text)
                and _ends_sentence(tokens, first, stop, place, known)
            ):
                yield tokens[first:place]
                first, stop = place, None
            elif not closes:
                stop = None
        if token.text[-1] in _STOPS or token.text in _WIDE_STOPS:
            stop = place
    if tokens:
        yield tokens[first:]


def _is_stop(token: str) -> bool:
    return token[0] in _STOPS or token in _WIDE_STOPS


def _ends_sentence(
    tokens: Sequence[Token], first: int, stop: int, following: int, known: Spelling
) -> bool:
    """Whether the sentence from `first`, whose last stop is `stop`, ends before `following`."""
    mark, opening = tokens[stop].text, tokens[following].text
    if mark in _WIDE_STOPS:
        return True
    if opening in (",", ";", ":"):
        return False
    ahead = (token.text[0] for token in tokens[following : following + 4])
    letter = next((letter for letter in ahead if letter.isalnum()), "")
    before = tokens[stop - 1].text if stop > first else ""
    if not letter:
        return False
    if tokens[following].start == tokens[following - 1].end:  # a space may have been forgotten
        return len(before) > 1 and before.islower() and len(opening) > 1 and opening.istitle()
    if not _is_stop(mark):  # an abbreviation
        word = mark[:-1].lower()
        if word in known.titles or not letter.isupper():
            return False
        return word in known.abbreviations or (mark.isupper() and mark.count(".") > 2)
    if not before or (mark == "." and stop == first + 1 and before.isdigit()):  # "1. First item"
        return False
    if not letter.islower():
        return True
    # People type without capitals, but a small letter also follows speech, pauses and
    # abbreviations that are not listed.
    if following > stop + 1 or opening in _DASHES or mark not in (".", "!", "?"):
        return False
    return mark != "." or len(before) > _SHORT or tokens[first].text.islower()
